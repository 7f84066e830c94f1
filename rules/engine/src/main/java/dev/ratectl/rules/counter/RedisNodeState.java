package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * What this process knows about one Redis server: its clock offset, its distance and its circuit
 * breaker. The breaker opens after three consecutive failures. Decisions then fail immediately,
 * except for an occasional probe.
 */
final class RedisNodeState {
  private static final int FAILURES_TO_OPEN = 3;
  private static final long PROBE_INTERVAL_NANOS = Duration.ofMillis(500).toNanos();
  private static final long UNKNOWN_OFFSET = Long.MIN_VALUE;

  /** The script has 16 kB, so this keeps its text below 350 kB a second. */
  private static final long SCRIPT_TEXT_INTERVAL_NANOS = Duration.ofMillis(50).toNanos();

  private record Translation(Throwable cause, boolean maybeSpent, RulesException failure) {}

  private final RedisLink link;
  private final Duration timeout;
  private volatile long clockOffsetMillis = UNKNOWN_OFFSET;
  private volatile int consecutiveFailures;
  private volatile boolean isDistant;
  private volatile @Nullable Session scriptSentOn;
  private volatile long scriptSentAt;
  private volatile @Nullable Translation lastTranslation;
  private @Nullable RulesException lastFailure;
  private long lastFailedAt;
  private long nextProbeAt;

  RedisNodeState(RedisLink link, Duration timeout) {
    this.link = link;
    this.timeout = timeout;
  }

  Duration timeout() {
    return timeout;
  }

  /** Returns the failure to report if the breaker is open, or null if the decision may be sent. */
  @Nullable RulesException checkBreaker(long now) {
    if (consecutiveFailures < FAILURES_TO_OPEN) {
      return null;
    }
    synchronized (this) {
      if (now - nextProbeAt < 0) {
        return lastFailure;
      }
      nextProbeAt = now + timeout.toNanos() + PROBE_INTERVAL_NANOS;
      return null;
    }
  }

  /**
   * Records a reply. The offset includes the reply's way back, so Redis refuses a call whose reply
   * would come too late, and not only one that is late itself.
   */
  void recordSuccess(long serverTime, long sentAt) {
    long now = System.nanoTime();
    clockOffsetMillis = serverTime - NANOSECONDS.toMillis(now);
    isDistant = now - sentAt > timeout.toNanos() * 2 / 5;
    consecutiveFailures = 0;
  }

  /**
   * Returns whether the next call should carry the script's text, because a NOSCRIPT reply would
   * cost a second round trip. A new connection may lead to a new server. A distant server may lose
   * its scripts at any time, and leaves no time to ask twice.
   */
  @SuppressWarnings("ReferenceEquality")
  boolean needsScriptText(Session session, long now) {
    boolean needed =
        session != scriptSentOn || (isDistant && now - scriptSentAt > SCRIPT_TEXT_INTERVAL_NANOS);
    if (needed) {
      scriptSentOn = session;
      scriptSentAt = now;
    }
    return needed;
  }

  /**
   * Records a failure. Decisions that were waiting concurrently count as one failure, so that a
   * single stall does not open the breaker.
   */
  synchronized RulesException recordFailure(RulesException failure, long startedAt) {
    if (consecutiveFailures == 0 || startedAt - lastFailedAt > 0) {
      lastFailure =
          new RulesException(
              RulesException.Kind.FAILED,
              failure.code(),
              requireNonNull(failure.getMessage()),
              failure);
      lastFailedAt = System.nanoTime();
      nextProbeAt = lastFailedAt + PROBE_INTERVAL_NANOS;
      consecutiveFailures = Math.min(consecutiveFailures + 1, FAILURES_TO_OPEN);
    }
    return failure;
  }

  /**
   * Converts a {@link System#nanoTime} value to the server's time in milliseconds. Returns 0 until
   * the server has answered once.
   */
  long toServerTime(long nanoTime) {
    long offset = clockOffsetMillis;
    return offset == UNKNOWN_OFFSET ? 0 : NANOSECONDS.toMillis(nanoTime) + offset;
  }

  /**
   * Thousands of decisions can fail from one cause. They share an exception, because making one for
   * each would take longer than their timeout.
   */
  @SuppressWarnings("ReferenceEquality")
  RulesException translateFailure(Throwable cause, boolean maybeSpent) {
    Translation last = lastTranslation;
    if (last == null || last.cause() != cause || last.maybeSpent() != maybeSpent) {
      last = new Translation(cause, maybeSpent, link.failure(cause, timeout, maybeSpent));
      lastTranslation = last;
    } else if (cause instanceof TimeoutException) {
      // The timer gives the same cause in every outage, and each needs a new connection.
      link.renew();
    }
    return last.failure();
  }
}
