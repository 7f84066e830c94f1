package dev.ratectl.chain.history;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Signature;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * The transactions that could be fetched in time.
 *
 * @param failure why one of the others could not, if a node failed
 * @hidden
 */
@ApiStatus.Internal
public record ParallelFetch<T>(Map<Signature, T> results, @Nullable ChainException failure) {
  private static final Duration NO_LIMIT = Duration.ofDays(365);

  /** Fetches them all, unless the client's own timeout expires. */
  static <T> ParallelFetch<T> run(
      List<ListedTransaction> wanted, Function<ListedTransaction, T> fetch, int concurrency) {
    return run(wanted, fetch, concurrency, NO_LIMIT, Duration.ZERO);
  }

  /**
   * Fetches several transactions at a time, in the given order. One that fails does not stop the
   * others.
   *
   * @param budget for how long to start new fetches
   * @param grace how much longer to wait for those that have started
   */
  public static <T> ParallelFetch<T> run(
      List<ListedTransaction> wanted,
      Function<ListedTransaction, T> fetch,
      int concurrency,
      Duration budget,
      Duration grace) {
    if (wanted.isEmpty()) {
      return new ParallelFetch<>(Map.of(), null);
    }
    long deadline = System.nanoTime() + budget.toNanos();
    Queue<ListedTransaction> queue = new ConcurrentLinkedQueue<>(wanted);
    var results = new ConcurrentHashMap<Signature, T>();
    var failure = new AtomicReference<@Nullable ChainException>();
    Callable<Object> worker =
        Executors.callable(
            () -> {
              for (ListedTransaction next = queue.poll(); next != null; next = queue.poll()) {
                try {
                  results.put(next.signature(), fetch.apply(next));
                } catch (ChainException e) {
                  if (Thread.currentThread().isInterrupted()) {
                    return;
                  }
                  failure.compareAndSet(null, e);
                }
                if (deadline - System.nanoTime() <= 0) {
                  return;
                }
              }
            });
    runAll(Collections.nCopies(Math.min(concurrency, wanted.size()), worker), budget.plus(grace));
    return new ParallelFetch<>(Map.copyOf(results), failure.get());
  }

  private static void runAll(List<Callable<Object>> workers, Duration timeout) {
    ExecutorService threads =
        Executors.newCachedThreadPool(
            work -> {
              var thread = new Thread(work, "ratectl-fetch");
              thread.setDaemon(true);
              return thread;
            });
    try {
      for (Future<?> worker : threads.invokeAll(workers, timeout.toNanos(), TimeUnit.NANOSECONDS)) {
        if (!worker.isCancelled()) {
          worker.get();
        }
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException("A transaction could not be read", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ChainException.failed("interrupted", "Interrupted while waiting for the RPC node.");
    } finally {
      threads.shutdownNow();
    }
  }
}
