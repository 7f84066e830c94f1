package dev.ratectl.rules.enforce;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Work that a thread of its own repeats after a pause, or sooner when it is woken. */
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

  /** Lets a run that is under way finish, for so long at most. */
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

  /** Runs the work on this thread, and keeps its failure instead of throwing it. */
  void runOnce() {
    try {
      work.run();
      failure = null;
    } catch (RuntimeException e) {
      failure = e;
    }
  }

  /** Why the last run failed, or null. */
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
      // Nothing but stop() interrupts this thread.
    }
  }
}
