package dev.ratectl.chain.traffic;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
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
import org.jspecify.annotations.Nullable;

/**
 * Lists and fetches the transactions that name a deployment's GlobalConfig, as every request must.
 * It is for one thread at a time.
 */
final class TransactionSource {
  /**
   * The transactions that could be fetched in time.
   *
   * @param failure why one of the others could not, if a node failed
   */
  record Fetched(Map<Signature, LimiterCalls> calls, @Nullable ChainException failure) {}

  /** The maximum number of signatures that a node returns per request. */
  static final int FULL_PAGE = 1000;

  private static final String SIGNATURES = "getSignaturesForAddress";

  private final Rpc rpc;
  private final Deployment deployment;
  private final int concurrentFetches;
  private long newestListedSlot;

  TransactionSource(Rpc rpc, Deployment deployment, int concurrentFetches) {
    this.concurrentFetches = concurrentFetches;
    this.rpc = rpc;
    this.deployment = deployment;
  }

  /**
   * Returns a page, newest first. Only an empty page proves that the list has ended, because
   * providers apply their own limits.
   */
  List<ListedTransaction> list(@Nullable Signature before, int limit) {
    return list(deployment.config(), before, limit);
  }

  /** Returns the newest transactions that claim to be admin changes. */
  List<ListedTransaction> listAdminChanges(int limit) {
    return list(deployment.adminLog(), null, limit);
  }

  private List<ListedTransaction> list(Address address, @Nullable Signature before, int limit) {
    rpc.catchUp();
    var settings = new HashMap<String, Object>();
    settings.put("commitment", rpc.commitment().settled());
    // A node that has not reached `before` may answer with an empty page, which would end the list.
    // The newest slot seen at the commitment "processed" is not confirmed yet, and may never be.
    settings.put(
        "minContextSlot",
        rpc.commitment() == Commitment.PROCESSED ? newestListedSlot : rpc.newestSlot());
    if (before != null) {
      settings.put("before", before);
    }
    List<ListedTransaction> page =
        rpc.nodes()
            .ask(
                node ->
                    node.withinListCap(
                        SIGNATURES,
                        limit,
                        size -> {
                          var limited = new HashMap<>(settings);
                          limited.put("limit", size);
                          return node.call(
                              SIGNATURES,
                              List.of(address, limited),
                              result ->
                                  result.items().stream().map(ListedTransaction::read).toList());
                        }));
    if (!page.isEmpty()) {
      newestListedSlot = Math.max(newestListedSlot, page.get(0).slot());
      rpc.observe(newestListedSlot);
    }
    return page;
  }

  /**
   * Fetches several transactions at a time, in the given order. One that fails does not stop the
   * others.
   *
   * @param budget for how long to start new fetches
   * @param grace how much longer to wait for those that have started
   */
  Fetched fetch(List<ListedTransaction> wanted, Duration budget, Duration grace) {
    if (wanted.isEmpty()) {
      return new Fetched(Map.of(), null);
    }
    long deadline = System.nanoTime() + budget.toNanos();
    Queue<ListedTransaction> queue = new ConcurrentLinkedQueue<>(wanted);
    var calls = new ConcurrentHashMap<Signature, LimiterCalls>();
    var failure = new AtomicReference<@Nullable ChainException>();
    Callable<Object> worker =
        Executors.callable(
            () -> {
              for (ListedTransaction next = queue.poll(); next != null; next = queue.poll()) {
                try {
                  calls.put(next.signature(), fetch(next));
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
    runAll(
        Collections.nCopies(Math.min(concurrentFetches, wanted.size()), worker),
        budget.plus(grace));
    return new Fetched(Map.copyOf(calls), failure.get());
  }

  private LimiterCalls fetch(ListedTransaction listed) {
    var settings =
        Map.of(
            "commitment",
            rpc.commitment().settled(),
            "encoding",
            "json",
            "maxSupportedTransactionVersion",
            1);
    return rpc.nodes()
        .call(
            "getTransaction",
            List.of(listed.signature(), settings),
            result -> {
              Json blockTime = result.get("blockTime");
              Instant time =
                  blockTime.isNull() ? listed.time() : Instant.ofEpochSecond(blockTime.number());
              if (result.isNull() || time == null) {
                // This moves on to the other nodes at once, and does not wait for this one.
                throw ChainException.failed(
                    "rpc_refused",
                    "The RPC node lists the transaction "
                        + listed.signature()
                        + ", but has no complete record of it. Try another node with --url.");
              }
              return LimiterCalls.read(result, deployment.program(), time);
            });
  }

  private static void runAll(List<Callable<Object>> workers, Duration timeout) {
    ExecutorService threads =
        Executors.newCachedThreadPool(
            work -> {
              var thread = new Thread(work, "ratectl-traffic");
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
