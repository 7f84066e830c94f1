package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.redis.RedisLink;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What this process knows about one Redis server: its clock offset and its circuit breaker. The
 * breaker opens after three consecutive failures. Decisions then fail immediately, except for an
 * occasional probe.
 */
final class Node {
  private static final int FAILURES_TO_OPEN = 3;
  private static final long PROBE_GAP_NANOS = Duration.ofMillis(500).toNanos();
  private static final long UNKNOWN = Long.MIN_VALUE;

  private final RedisLink link;
  private final Duration patience;
  private volatile long clockOffsetMillis = UNKNOWN;
  private volatile int failures;
  private @Nullable RulesException lastFailure;
  private long lastFailedAt;
  private long nextProbeAt;

  Node(RedisLink link, Duration patience) {
    this.link = link;
    this.patience = patience;
  }

  Duration patience() {
    return patience;
  }

  /** Returns the failure to report if the breaker is open, or null if the decision may be sent. */
  @Nullable RulesException refusal(long now) {
    if (failures < FAILURES_TO_OPEN) {
      return null;
    }
    synchronized (this) {
      if (now - nextProbeAt < 0) {
        return lastFailure;
      }
      nextProbeAt = now + patience.toNanos() + PROBE_GAP_NANOS;
      return null;
    }
  }

  void answered(long itsTime) {
    clockOffsetMillis = itsTime - NANOSECONDS.toMillis(System.nanoTime());
    failures = 0;
  }

  /**
   * Records a failure. Decisions that were waiting concurrently count as one failure, so that a
   * single stall does not open the breaker.
   */
  synchronized RulesException failed(RulesException failure, long startedAt) {
    if (!Thread.currentThread().isInterrupted()
        && (failures == 0 || startedAt - lastFailedAt > 0)) {
      lastFailure =
          new RulesException(
              RulesException.Kind.FAILED,
              failure.code(),
              requireNonNull(failure.getMessage()),
              failure);
      lastFailedAt = System.nanoTime();
      nextProbeAt = lastFailedAt + PROBE_GAP_NANOS;
      failures = Math.min(failures + 1, FAILURES_TO_OPEN);
    }
    return failure;
  }

  /**
   * Converts a {@link System#nanoTime} value to the server's time in milliseconds. Returns 0 until
   * the server has answered once.
   */
  long onItsClock(long nanoTime) {
    long offset = clockOffsetMillis;
    return offset == UNKNOWN ? 0 : NANOSECONDS.toMillis(nanoTime) + offset;
  }

  RulesException explain(Throwable failure, boolean maybeSpent) {
    return link.failure(failure, patience, maybeSpent);
  }
}
