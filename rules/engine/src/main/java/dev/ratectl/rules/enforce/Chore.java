package dev.ratectl.rules.enforce;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** A task that repeats on its own thread after a fixed delay, or sooner when it is woken. */
final class Chore {
  private final Runnable work;
  private final Duration pause;
  private final Semaphore alarm = new Semaphore(0);
  private final Thread thread;
  private volatile @Nullable RuntimeException failure;
  private volatile boolean stopped;

  Chore(String name, Duration pause, Runnable work) {
    this.work = work;
    this.pause = pause;
    thread = new Thread(this::repeat, "ratectl-" + name);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  void wake() {
    alarm.release();
  }

  /** Stops the task. A run in progress may finish within the timeout, and is then interrupted. */
  void stop(Duration patience) {
    stopped = true;
    wake();
    try {
      NANOSECONDS.timedJoin(thread, patience.toNanos());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread.interrupt();
  }

  /** Runs the task on the current thread, and records a failure instead of throwing it. */
  void runOnce() {
    try {
      work.run();
      failure = null;
    } catch (RuntimeException e) {
      failure = e;
    }
  }

  /** Returns the failure of the last run, or null if it succeeded. */
  @Nullable RuntimeException failure() {
    return failure;
  }

  private void repeat() {
    try {
      while (!stopped) {
        var unused = alarm.tryAcquire(pause.toNanos(), NANOSECONDS);
        alarm.drainPermits();
        if (!stopped) {
          runOnce();
        }
      }
    } catch (InterruptedException stopping) {
      // Only stop() interrupts this thread.
    }
  }
}
