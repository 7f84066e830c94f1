package dev.ratectl.bench.lab;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;

/** Generates load from threads that each make one blocking call after another. */
public final class LoadThreads {
  public static final int THREADS = 64;

  /** What one thread does from the common start on. It returns the number of its calls. */
  interface Worker {
    long work(int thread, long startNanos);
  }

  private LoadThreads() {}

  /** Repeats the call for the given time. The call receives the number of its thread. */
  public static LoadTotals runFor(Duration time, IntConsumer call) {
    return runFor(time, THREADS, call);
  }

  public static LoadTotals runFor(Duration time, int threads, IntConsumer call) {
    long nanos = time.toNanos();
    return run(
        threads,
        (thread, start) -> {
          long made = 0;
          for (; System.nanoTime() - start < nanos; made++) {
            call.accept(thread);
          }
          return made;
        });
  }

  /**
   * Divides the calls evenly among the threads. {@code calls} must be a multiple of the thread
   * count.
   */
  public static LoadTotals runCalls(long calls, IntConsumer call) {
    long each = calls / THREADS;
    return run(
        THREADS,
        (thread, start) -> {
          for (long made = 0; made < each; made++) {
            call.accept(thread);
          }
          return each;
        });
  }

  /**
   * The clock starts once every thread is ready, so that a short round does not time their start.
   */
  static LoadTotals run(int threads, Worker worker) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      CountDownLatch ready = new CountDownLatch(threads);
      CompletableFuture<Long> start = new CompletableFuture<>();
      List<Future<Long>> counts = new ArrayList<>();
      for (int i = 0; i < threads; i++) {
        int thread = i;
        counts.add(
            pool.submit(
                () -> {
                  ready.countDown();
                  return worker.work(thread, start.get());
                }));
      }
      ready.await();
      start.complete(System.nanoTime());
      long calls = 0;
      for (Future<Long> count : counts) {
        calls += count.get();
      }
      return new LoadTotals(calls, System.nanoTime() - start.get());
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    } finally {
      pool.shutdownNow();
    }
  }
}
