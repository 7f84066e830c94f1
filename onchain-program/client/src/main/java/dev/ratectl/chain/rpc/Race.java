package dev.ratectl.chain.rpc;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.rpc.NodeFault.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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
final class Race<T> {
  private static final int CONNECTION_TRIES = 3;
  private static final int MOST_DOUBLINGS = 4;

  /** The result of one attempt on one node: its answer or its failure. */
  private record Report<T>(Node node, @Nullable T answer, @Nullable RuntimeException failure) {}

  private final List<Node> nodes;
  private final Rpc.Question<T> question;
  private final Pacing pacing;
  private final BlockingQueue<Report<T>> reports = new LinkedBlockingQueue<>();
  private final List<Thread> threads = new ArrayList<>();
  private final Map<Node, NodeFault> faults = new HashMap<>();
  private final Map<Node, Integer> missedConnections = new HashMap<>();
  private final Set<Node> retired = new HashSet<>();
  private @Nullable Node winner;

  Race(List<Node> nodes, Rpc.Question<T> question, Pacing pacing) {
    this.nodes = nodes;
    this.question = question;
    this.pacing = pacing;
  }

  /**
   * Runs until a node answers, all nodes have failed, or the deadline passes.
   *
   * @param stubborn whether to keep retrying until the deadline even if no node accepts connections
   */
  T run(long deadline, Duration stagger, boolean stubborn) {
    ChainException verdict = null;
    long end = deadline;
    long nextStart = System.nanoTime();
    try {
      while (end - System.nanoTime() > 0 && !hopeless(stubborn)) {
        boolean waiting = threads.size() < nodes.size();
        if (waiting && nextStart - System.nanoTime() <= 0) {
          start(nodes.get(threads.size()));
          nextStart = System.nanoTime() + stagger.toNanos();
          continue;
        }
        long wake = waiting ? earlier(nextStart, end) : end;
        Report<T> report = reports.poll(wake - System.nanoTime(), NANOSECONDS);
        if (report == null) {
          continue;
        }
        if (report.failure() == null) {
          winner = report.node();
          return requireNonNull(report.answer());
        }
        nextStart = System.nanoTime();
        if (report.failure() instanceof NodeFault fault) {
          note(report.node(), fault);
        } else if (report.failure() instanceof ChainException no) {
          // A lagging node may reject the request wrongly, so the other nodes get a short time to
          // succeed.
          verdict = verdict == null ? no : verdict;
          retired.add(report.node());
          end = earlier(end, System.nanoTime() + 2 * pacing.hedge().toNanos());
        } else {
          throw report.failure();
        }
      }
      throw verdict != null ? verdict : failure();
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
    var thread = new Thread(() -> work(node), "ratectl-rpc");
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  private void work(Node node) {
    try {
      for (int tries = 0; ; tries++) {

        try {
          reports.add(new Report<>(node, question.ask(node), null));
          return;
        } catch (RuntimeException e) {
          reports.add(new Report<>(node, null, e));
          if (!(e instanceof NodeFault fault) || isFinal(fault)) {
            return;
          }
        }
        long wait = pacing.backOff().toNanos() << Math.min(tries, MOST_DOUBLINGS);
        NANOSECONDS.sleep(
            Math.max(1, wait / 2 + ThreadLocalRandom.current().nextLong(wait / 2 + 1)));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt(); // The caller has stopped waiting.
    }
  }

  private static boolean isFinal(NodeFault fault) {
    return fault.kind() == Kind.REFUSED || fault.kind() == Kind.WRONG_CLUSTER;
  }

  private void note(Node node, NodeFault fault) {
    faults.put(node, fault);
    missedConnections.put(
        node, fault.kind() == Kind.UNREACHABLE ? missedConnections.getOrDefault(node, 0) + 1 : 0);
    if (isFinal(fault)) {
      retired.add(node);
    }
  }

  private boolean hopeless(boolean stubborn) {
    for (Node node : nodes) {
      boolean away = !stubborn && missedConnections.getOrDefault(node, 0) >= CONNECTION_TRIES;
      if (!retired.contains(node) && !away) {
        return false;
      }
    }
    return true;
  }

  private ChainException failure() {
    var sentences = new ArrayList<String>();
    var kinds = EnumSet.noneOf(Kind.class);
    for (Node node : nodes) {
      NodeFault fault = faults.getOrDefault(node, NodeFault.passing("did not answer in time"));
      sentences.add("The RPC node " + node + " " + fault.getMessage() + ".");
      kinds.add(fault.kind());
    }
    String what = String.join(" ", sentences);
    if (kinds.contains(Kind.WRONG_CLUSTER)) {
      return ChainException.failed(
          "wrong_cluster",
          what + " Correct --url; or, if the cluster was reset on purpose, add the profile again.");
    }
    if (kinds.contains(Kind.REFUSED)) {
      return ChainException.failed("rpc_refused", what + " Try another node with --url.");
    }
    String next =
        kinds.contains(Kind.PASSING) ? "Try a longer --timeout" : "Check that it is running";
    return ChainException.failed(
        "unreachable", what + " " + next + ", or give another node with --url.");
  }
}
