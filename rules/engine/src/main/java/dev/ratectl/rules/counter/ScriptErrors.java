package dev.ratectl.rules.counter;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.redis.RedisErrorKind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Counts the decisions of one enforcer that got an error from Redis, by kind. It is thread-safe.
 */
public final class ScriptErrors {
  /**
   * The errors of one kind since the enforcer started.
   *
   * @param decisions how many fell to {@code on_failure}, including those that were not sent
   *     because errors of this kind had opened the circuit breaker
   * @param lastSeen by this machine's clock
   */
  public record Count(ScriptError last, long decisions, Instant lastSeen) {}

  private final Map<RedisErrorKind, Count> counts = new EnumMap<>(RedisErrorKind.class);
  private final List<Consumer<ScriptError>> listeners = new ArrayList<>();
  private @Nullable RulesException lastFailure;
  private @Nullable ScriptError lastError;

  /** Returns a count for each kind that has occurred, in the order of the kinds. */
  public synchronized List<Count> counts() {
    return List.copyOf(counts.values());
  }

  /** Returns the number of decisions that failed with this kind of error. It never falls. */
  public synchronized long decisions(RedisErrorKind kind) {
    Count count = counts.get(kind);
    return count == null ? 0 : count.decisions();
  }

  /**
   * Tells the listener once of each kind: at once of those that have already occurred, and later on
   * the thread that completes the first decision that meets another. The listener must not block.
   */
  public void onFirstOfKind(Consumer<ScriptError> listener) {
    List<Count> earlier;
    synchronized (this) {
      listeners.add(listener);
      earlier = counts();
    }
    earlier.forEach(count -> listener.accept(count.last()));
  }

  /** Counts a decision's failure, and returns its error, if an error reply caused it. */
  public @Nullable ScriptError record(RulesException failure) {
    ScriptError error;
    List<Consumer<ScriptError>> toTell;
    synchronized (this) {
      error = classify(failure);
      if (error == null) {
        return null;
      }
      long earlier = decisions(error.kind());
      counts.put(error.kind(), new Count(error, earlier + 1, Instant.now()));
      toTell = earlier == 0 ? List.copyOf(listeners) : List.of();
    }
    for (Consumer<ScriptError> listener : toTell) {
      try {
        listener.accept(error);
      } catch (RuntimeException listenerFailed) {
        // The request still needs its decision, and the error has been counted.
      }
    }
    return error;
  }

  /** An open breaker gives every decision the same exception, which is classified only once. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable ScriptError classify(RulesException failure) {
    if (failure != lastFailure) {
      lastFailure = failure;
      lastError = ScriptError.in(failure);
    }
    return lastError;
  }
}
