package dev.ratectl.rules.counter;

import dev.ratectl.rules.redis.RedisErrorKind;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Notices that every decision fails. A poll cannot tell: a Redis that is full, or too far for the
 * decision timeout, still answers reads. It is thread-safe, and its times are {@link
 * System#nanoTime} values.
 */
public final class FailureStreak {
  /** Fewer failures, or a shorter time without a verdict, can be a single stall. */
  private static final int MIN_FAILURES = 3;

  private static final long MIN_LENGTH_NANOS = Duration.ofSeconds(1).toNanos();

  /** An enforcer that gets no more requests would otherwise never see the repair. */
  private static final long EXPIRY_NANOS = Duration.ofMinutes(1).toNanos();

  /**
   * Why the latest decision failed.
   *
   * @param error null if Redis gave no reply
   */
  public record Cause(@Nullable ScriptError error) {
    public static final String HEADLINE =
        "Decisions are failing, so each rule's on_failure setting applies.";

    /** Describes the cause and the next step. It quotes nothing that Redis has said. */
    public String detail() {
      return error == null
          ? "Redis does not answer in time. Check its load and its latency, or raise the decision"
              + " timeout."
          : "Redis refuses them (" + error.kind() + "). " + error.kind().advice();
    }

    public String message() {
      return HEADLINE + " " + detail();
    }
  }

  private volatile int failures;
  private long firstFailedAt;
  private long lastFailedAt;
  private @Nullable ScriptError lastError;

  /** Ends the streak. It is called for every verdict, so it usually only reads a field. */
  public void clear() {
    if (failures != 0) {
      synchronized (this) {
        failures = 0;
      }
    }
  }

  /** Adds a decision that got an error, or no reply if that is null. */
  public synchronized void add(@Nullable ScriptError error, long now) {
    if (error != null && error.kind() == RedisErrorKind.DAMAGED_KEY) {
      // This fails one caller, who may be the only one at the moment.
      return;
    }
    if (failures == 0) {
      firstFailedAt = now;
    }
    failures = Math.min(failures + 1, MIN_FAILURES);
    lastFailedAt = now;
    lastError = error;
  }

  /** Returns empty unless decisions are failing. */
  public synchronized Optional<Cause> cause(long now) {
    boolean failing =
        failures >= MIN_FAILURES
            && now - firstFailedAt >= MIN_LENGTH_NANOS
            && now - lastFailedAt < EXPIRY_NANOS;
    return failing ? Optional.of(new Cause(lastError)) : Optional.empty();
  }
}
