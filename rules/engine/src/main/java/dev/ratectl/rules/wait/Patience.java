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

/**
 * How long the stores may keep a caller waiting: for each answer, or for all of them together. Its
 * clock runs only during a wait, so a question to an operator uses none of it, and waits side by
 * side count once.
 */
public final class Patience {
  /** Looks in on a wait that goes on, and may end it early. */
  public interface Glance {
    void after(Duration waited) throws ExecutionException;
  }

  private static final long GLANCE_NANOS = 50_000_000;
  private static final long LEAST_NANOS = 1_000_000;

  private final Duration timeout;
  private final boolean inAll;
  private long spent;
  private long countedUntil = System.nanoTime();

  private Patience(Duration timeout, boolean inAll) {
    this.timeout = timeout;
    this.inAll = inAll;
  }

  /** For a process that goes on. */
  public static Patience forEachAnswer(Duration timeout) {
    return new Patience(timeout, false);
  }

  /** For one job, such as a command. */
  public static Patience inAll(Duration timeout) {
    return new Patience(timeout, true);
  }

  public Duration timeout() {
    return timeout;
  }

  /** The most that the next wait may take. */
  public synchronized Duration left() {
    return inAll ? Duration.ofNanos(Math.max(LEAST_NANOS, timeout.toNanos() - spent)) : timeout;
  }

  /** Waits at most so long, and counts the wait. */
  public <T> T await(Future<T> answer, Duration most, Glance glance)
      throws InterruptedException, ExecutionException, TimeoutException {
    long waited = 0;
    while (true) {
      long classes = loadedClasses();
      long from = System.nanoTime();
      try {
        return answer.get(Math.min(GLANCE_NANOS, most.toNanos() - waited), NANOSECONDS);
      } catch (TimeoutException notYet) {
        // The time is judged below, once it has been counted.
      } finally {
        // Starting the two drivers takes many seconds on a busy machine, and no store is to blame.
        waited += classes == loadedClasses() ? count(from) : 0;
      }
      if (waited >= most.toNanos()) {
        throw new TimeoutException();
      }
      glance.after(Duration.ofNanos(waited));
    }
  }

  /** Counts work that keeps a deadline of its own. It is told how long it has. */
  public <T> T spendOn(Function<Duration, T> work) {
    long from = System.nanoTime();
    try {
      return work.apply(left());
    } finally {
      count(from);
    }
  }

  /** For a message: how long a store was given, and why that may be less than the time-out. */
  public String describe(Duration given) {
    // What is left of a time-out is never round: 1.5s reads better than 1s467ms.
    long tenths = Math.round(given.toMillis() / 100.0);
    boolean isPart = inAll && given.compareTo(timeout) < 0;
    String time =
        isPart && tenths >= 10
            ? tenths / 10 + "." + tenths % 10 + "s"
            : Durations.format(given.truncatedTo(ChronoUnit.MILLIS));
    return isPart ? time + ", its part of the time-out of " + Durations.format(timeout) : time;
  }

  private synchronized long count(long from) {
    long now = System.nanoTime();
    spent += Math.min(now - from, now - countedUntil);
    countedUntil = now;
    return now - from;
  }

  /** An enforcer's deadlines are strict, so only a job makes this allowance. */
  private long loadedClasses() {
    return inAll ? ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount() : 0;
  }
}
