package dev.ratectl.chain.rpc;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.rpc.RpcNodeException.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Sends one request to several nodes, and returns the first response.
 *
 * <p>Each node gets a thread, which retries with backoff after a failure. The next node is started
 * when one fails, or has not responded within the hedge delay. The caller only waits on a queue, so
 * neither a hung socket nor a slow DNS lookup can block it past the deadline or make it miss an
 * interrupt.
 */
final class HedgedRequest<T> {
  private static final int MAX_CONNECTION_ATTEMPTS = 3;
  private static final int MAX_BACKOFF_DOUBLINGS = 4;

  /** The result of one attempt on one node: its answer or its failure. */
  private record Attempt<T>(Node node, @Nullable T answer, @Nullable RuntimeException failure) {}

  private final List<Node> nodes;
  private final Rpc.Question<T> request;
  private final Pacing pacing;
  private final BlockingQueue<Attempt<T>> attempts = new LinkedBlockingQueue<>();
  private final List<Thread> threads = new ArrayList<>();
  private final Map<Node, RpcNodeException> lastFailures = new HashMap<>();
  private final Map<Node, Integer> connectionFailures = new HashMap<>();
  private final Set<Node> excludedNodes = new HashSet<>();
  private @Nullable Node winner;

  HedgedRequest(List<Node> nodes, Rpc.Question<T> request, Pacing pacing) {
    this.nodes = nodes;
    this.request = request;
    this.pacing = pacing;
  }

  /**
   * Runs until a node answers, all nodes have failed, or the deadline passes.
   *
   * @param retryUnreachable whether to keep retrying until the deadline even if no node accepts
   *     connections
   */
  T run(long deadline, Duration hedgeDelay, boolean retryUnreachable) {
    ChainException firstRejection = null;
    long end = deadline;
    long nextStart = System.nanoTime();
    try {
      while (end - System.nanoTime() > 0 && !allNodesFailed(retryUnreachable)) {
        boolean waiting = threads.size() < nodes.size();
        if (waiting && nextStart - System.nanoTime() <= 0) {
          start(nodes.get(threads.size()));
          nextStart = System.nanoTime() + hedgeDelay.toNanos();
          continue;
        }
        long wake = waiting ? earlier(nextStart, end) : end;
        Attempt<T> attempt = attempts.poll(wake - System.nanoTime(), NANOSECONDS);
        if (attempt == null) {
          continue;
        }
        if (attempt.failure() == null) {
          winner = attempt.node();
          return requireNonNull(attempt.answer());
        }
        nextStart = System.nanoTime();
        if (attempt.failure() instanceof RpcNodeException fault) {
          recordFailure(attempt.node(), fault);
        } else if (attempt.failure() instanceof ChainException rejection) {
          // A lagging node may reject the request wrongly, so the other nodes get a short time to
          // succeed.
          firstRejection = firstRejection == null ? rejection : firstRejection;
          excludedNodes.add(attempt.node());
          end = earlier(end, System.nanoTime() + 2 * pacing.hedge().toNanos());
        } else {
          throw attempt.failure();
        }
      }
      throw firstRejection != null ? firstRejection : failure();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ChainException.failed("interrupted", "Interrupted while waiting for the RPC node.");
    } finally {
      for (Thread thread : threads) {
        thread.interrupt();
      }
    }
  }

  Node winner() {
    return requireNonNull(winner);
  }

  private static long earlier(long a, long b) {
    return a - b < 0 ? a : b;
  }

  private void start(Node node) {
    var thread = new Thread(() -> askWithRetries(node), "ratectl-rpc");
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  private void askWithRetries(Node node) {
    try {
      for (int tries = 0; ; tries++) {
        try {
          attempts.add(new Attempt<>(node, request.ask(node), null));
          return;
        } catch (RuntimeException e) {
          attempts.add(new Attempt<>(node, null, e));
          if (!(e instanceof RpcNodeException fault) || fault.isPermanent()) {
            return;
          }
        }
        long wait = pacing.backOff().toNanos() << Math.min(tries, MAX_BACKOFF_DOUBLINGS);
        NANOSECONDS.sleep(
            Math.max(1, wait / 2 + ThreadLocalRandom.current().nextLong(wait / 2 + 1)));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt(); // The caller has stopped waiting.
    }
  }

  private void recordFailure(Node node, RpcNodeException fault) {
    lastFailures.put(node, fault);
    connectionFailures.put(
        node, fault.kind() == Kind.UNREACHABLE ? connectionFailures.getOrDefault(node, 0) + 1 : 0);
    if (fault.isPermanent()) {
      excludedNodes.add(node);
    }
  }

  private boolean allNodesFailed(boolean retryUnreachable) {
    for (Node node : nodes) {
      boolean unreachable =
          !retryUnreachable && connectionFailures.getOrDefault(node, 0) >= MAX_CONNECTION_ATTEMPTS;
      if (!excludedNodes.contains(node) && !unreachable) {
        return false;
      }
    }
    return true;
  }

  private ChainException failure() {
    var sentences = new ArrayList<String>();
    var kinds = EnumSet.noneOf(Kind.class);
    boolean refused = false;
    String advice = "Try another node with --url.";
    for (Node node : nodes) {
      RpcNodeException fault =
          lastFailures.getOrDefault(node, RpcNodeException.retryable("did not answer in time"));
      sentences.add("The RPC node " + node + " " + fault.getMessage() + ".");
      kinds.add(fault.kind());
      refused |= fault.isPermanent();
      advice = Objects.requireNonNullElse(fault.advice(), advice);
    }
    String what = String.join(" ", sentences);
    if (kinds.contains(Kind.WRONG_CLUSTER)) {
      return ChainException.failed(
          "wrong_cluster",
          what
              + " Correct --url; or, if the cluster was reset on purpose, run `profile set NAME --unset genesis-hash`.");
    }
    if (kinds.contains(Kind.OVERSIZED_REPLY)) {
      return ChainException.failed(
          "reply_too_large", what + " If that size is unexpected, check --url.");
    }
    if (refused) {
      return ChainException.failed("rpc_refused", what + " " + advice);
    }
    String next =
        kinds.contains(Kind.TRANSIENT) || kinds.contains(Kind.BEHIND)
            ? "Try a longer --timeout"
            : "Check that it is running";
    return ChainException.failed(
        "unreachable", what + " " + next + ", or give another node with --url.");
  }
}
