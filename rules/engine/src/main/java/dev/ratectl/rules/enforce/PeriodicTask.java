package dev.ratectl.rules.enforce;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** A task that repeats on its own thread after a fixed delay, or sooner when it is woken. */
final class PeriodicTask {
  private final Runnable work;
  private final Duration delay;
  private final Semaphore wakeSignal = new Semaphore(0);
  private final Thread thread;
  private volatile @Nullable RuntimeException lastFailure;
  private volatile Instant lastSuccessStart = Instant.MIN;
  private volatile boolean stopped;

  PeriodicTask(String name, Duration delay, Runnable work) {
    this.work = work;
    this.delay = delay;
    thread = new Thread(this::runLoop, "ratectl-" + name);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  void wake() {
    wakeSignal.release();
  }

  /** Stops the task. A run in progress may finish within the timeout, and is then interrupted. */
  void stop(Duration timeout) {
    stopped = true;
    wake();
    try {
      NANOSECONDS.timedJoin(thread, timeout.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread.interrupt();
  }

  /** Runs the task on the current thread, and records a failure instead of throwing it. */
  void runOnce() {
    try {
      Instant start = Instant.now();
      work.run();
      lastSuccessStart = start;
      lastFailure = null;
    } catch (RuntimeException e) {
      lastFailure = e;
    }
  }

  /** Returns the failure of the last run, or null if it succeeded. */
  @Nullable RuntimeException lastFailure() {
    return lastFailure;
  }

  /** Returns when the last successful run began, or {@link Instant#MIN} if there was none. */
  Instant lastSuccessStart() {
    return lastSuccessStart;
  }

  private void runLoop() {
    try {
      while (!stopped) {
        var unused = wakeSignal.tryAcquire(delay.toNanos(), NANOSECONDS);
        wakeSignal.drainPermits();
        if (!stopped) {
          runOnce();
        }
      }
    } catch (InterruptedException stopping) {
      // Only stop() interrupts this thread.
    }
  }
}
