package dev.ratectl.bench.lab;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.function.LongPredicate;

/** Generates load from threads that each make one blocking call after another. */
public final class LoadThreads {
  public static final int THREADS = 64;

  /** The number of calls, and the time from the common start until the last one returned. */
  public record Totals(long calls, long nanos) {
    public double perSecond() {
      return calls * 1e9 / nanos;
    }
  }

  private LoadThreads() {}

  /** Repeats the call for the given time. The call receives the number of its thread. */
  public static Totals runFor(Duration time, IntConsumer call) {
    return run(time, made -> true, call);
  }

  /**
   * Divides the calls evenly among the threads. {@code calls} must be a multiple of the thread
   * count.
   */
  public static Totals runCalls(long calls, IntConsumer call) {
    return run(Duration.ofDays(1), made -> made < calls / THREADS, call);
  }

  private static Totals run(Duration time, LongPredicate shouldContinue, IntConsumer call) {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      CountDownLatch ready = new CountDownLatch(THREADS + 1);
      List<Future<Long>> counts = new ArrayList<>();
      for (int thread = 0; thread < THREADS; thread++) {
        counts.add(threads.submit(worker(thread, ready, time, shouldContinue, call)));
      }
      long start = System.nanoTime();
      ready.countDown();
      long calls = 0;
      for (Future<Long> count : counts) {
        calls += count.get();
      }
      return new Totals(calls, System.nanoTime() - start);
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    } finally {
      threads.shutdownNow();
    }
  }

  private static Callable<Long> worker(
      int thread,
      CountDownLatch ready,
      Duration time,
      LongPredicate shouldContinue,
      IntConsumer call) {
    long end = System.nanoTime() + time.toNanos();
    return () -> {
      ready.countDown();
      ready.await();
      long made = 0;
      for (; System.nanoTime() - end < 0 && shouldContinue.test(made); made++) {
        call.accept(thread);
      }
      return made;
    };
  }
}
