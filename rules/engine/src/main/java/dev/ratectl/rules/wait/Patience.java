package dev.ratectl.rules.wait;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.rules.text.Durations;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jetbrains.annotations.ApiStatus;

/**
 * A timeout budget for calls to the stores: either per call, or for all calls together. Only time
 * spent waiting counts, so a confirmation prompt uses none of it. Concurrent waits count once.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class Patience {
  /** A check that runs periodically during a wait, and may end it early by throwing. */
  public interface Glance {
    void after(Duration waited) throws ExecutionException;
  }

  private static final long CHECK_INTERVAL_NANOS = 50_000_000;
  private static final long MIN_WAIT_NANOS = 1_000_000;

  private final Duration timeout;
  private final boolean inAll;
  private long spentNanos;
  private long countedUntil = System.nanoTime();

  private Patience(Duration timeout, boolean inAll) {
    this.timeout = timeout;
    this.inAll = inAll;
  }

  /** Gives each call the full timeout. This suits a long-running process. */
  public static Patience forEachAnswer(Duration timeout) {
    return new Patience(timeout, false);
  }

  /** Makes all calls share the timeout. This suits a single job, such as a command. */
  public static Patience inAll(Duration timeout) {
    return new Patience(timeout, true);
  }

  public Duration timeout() {
    return timeout;
  }

  /** Returns the longest time that the next wait may take. */
  public synchronized Duration left() {
    return inAll
        ? Duration.ofNanos(Math.max(MIN_WAIT_NANOS, timeout.toNanos() - spentNanos))
        : timeout;
  }

  /** Waits up to the given time, and deducts the wait from the budget. */
  public <T> T await(Future<T> answer, Duration maxWait, Glance glance)
      throws InterruptedException, ExecutionException, TimeoutException {
    long waited = 0;
    while (true) {
      long classes = loadedClasses();
      long from = System.nanoTime();
      try {
        return answer.get(Math.min(CHECK_INTERVAL_NANOS, maxWait.toNanos() - waited), NANOSECONDS);
      } catch (TimeoutException notYet) {
        // The timeout is checked below, after this interval has been counted.
      } finally {
        // Do not count an interval in which classes were loaded. Starting the two drivers takes
        // many seconds on a busy machine, and that is not the store's fault.
        waited += classes == loadedClasses() ? recordWait(from) : 0;
      }
      if (waited >= maxWait.toNanos()) {
        throw new TimeoutException();
      }
      glance.after(Duration.ofNanos(waited));
    }
  }

  /**
   * Runs work that enforces its own deadline, and deducts its duration. The work receives the time
   * left.
   */
  public <T> T spendOn(Function<Duration, T> work) {
    long from = System.nanoTime();
    try {
      return work.apply(left());
    } finally {
      recordWait(from);
    }
  }

  /**
   * Describes, for a message, how long a store was given, and why that may be less than the
   * timeout.
   */
  public String describe(Duration given) {
    // The remainder of a timeout is never a round number, and 1.5s reads better than 1s467ms.
    long tenths = Math.round(given.toMillis() / 100.0);
    boolean isPart = inAll && given.compareTo(timeout) < 0;
    String time =
        isPart && tenths >= 10
            ? tenths / 10 + "." + tenths % 10 + "s"
            : Durations.format(given.truncatedTo(ChronoUnit.MILLIS));
    return isPart
        ? time + ", its share of the total timeout of " + Durations.format(timeout)
        : time;
  }

  private synchronized long recordWait(long from) {
    long now = System.nanoTime();
    spentNanos += Math.min(now - from, now - countedUntil);
    countedUntil = now;
    return now - from;
  }

  /** An enforcer's deadlines are strict, so only a single job discounts class loading. */
  private long loadedClasses() {
    return inAll ? ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount() : 0;
  }
}
