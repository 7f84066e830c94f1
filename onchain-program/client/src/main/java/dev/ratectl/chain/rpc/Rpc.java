package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An RPC client for the nodes of one cluster, with a deadline for all requests. It is thread-safe,
 * owns no threads and does not need to be closed.
 *
 * <p>Reads are monotonic: each requires at least the newest slot seen so far, so a lagging node is
 * skipped instead of returning stale data.
 */
public final class Rpc {
  /**
   * A request to run against each node. It is retried if it throws a transient {@link
   * RpcNodeException}.
   */
  @FunctionalInterface
  public interface Question<T> {
    T ask(Node node) throws InterruptedException;
  }

  private final List<Node> nodes = new ArrayList<>();
  private final AtomicReference<@Nullable Cluster> cluster;
  private final boolean clusterWasGiven;
  private final Commitment commitment;
  private final Pacing pacing;
  private final AtomicLong newestSlot = new AtomicLong();
  private final AtomicBoolean caughtUp = new AtomicBoolean();
  private volatile int preferredNodeIndex;
  private volatile long deadline;

  /**
   * Creates the client without connecting.
   *
   * @param expected the cluster that every node must serve, if it is known
   * @param timeout the total time for all requests from now on, until {@link #allow} resets it
   */
  public Rpc(
      List<Endpoint> endpoints,
      @Nullable Cluster expected,
      Commitment commitment,
      Duration timeout,
      Pacing pacing) {
    this.cluster = new AtomicReference<>(expected);
    this.commitment = commitment;
    this.pacing = pacing;
    for (Endpoint endpoint : endpoints) {
      cluster.compareAndSet(null, endpoint.cluster().orElse(null));
      nodes.add(new Node(endpoint, cluster, pacing));
    }
    clusterWasGiven = cluster.get() != null;
    allow(timeout);
  }

  /**
   * Creates a client for these comma-separated URLs, with the commitment {@code confirmed} and no
   * expected cluster.
   */
  public static Rpc of(String urls, Duration timeout) {
    return new Rpc(Endpoint.parseList(urls), null, Commitment.CONFIRMED, timeout, Pacing.DEFAULT);
  }

  /**
   * Resets the timeout, for example after a confirmation prompt or before a live view refreshes.
   */
  public void allow(Duration timeout) {
    deadline = System.nanoTime() + timeout.toNanos();
  }

  public Duration timeLeft() {
    return Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
  }

  public Commitment commitment() {
    return commitment;
  }

  public Pacing pacing() {
    return pacing;
  }

  /**
   * Returns the cluster that the nodes serve. This needs no request once any node has responded. If
   * no cluster is expected, the first node in the list gets a short head start to determine it.
   */
  public Cluster cluster() {
    Duration hedgeDelay = cluster.get() == null ? pacing.hedge().dividedBy(4) : Duration.ZERO;
    return askHedged(Node::cluster, timeLeft(), hedgeDelay, false);
  }

  /** Returns the cluster of each node that has responded so far, even if it is the wrong one. */
  public Map<Node, Cluster> heard() {
    var heard = new LinkedHashMap<Node, Cluster>();
    for (Node node : nodes) {
      node.serves().ifPresent(found -> heard.put(node, found));
    }
    return heard;
  }

  /** Makes one request, on whichever node answers. {@code reader} gets the {@code result}. */
  public <T> T call(String method, List<?> params, Function<Json, T> reader) {
    return ask(node -> node.call(method, params, reader));
  }

  /** Asks the node that answered last, and also the next one whenever a node fails or is slow. */
  public <T> T ask(Question<T> question) {
    return askHedged(question, timeLeft(), pacing.hedge(), false);
  }

  /** Asks every node at once. */
  public <T> T askAll(Question<T> question) {
    return askHedged(question, timeLeft(), Duration.ZERO, false);
  }

  /** Asks every node at once, and keeps retrying unreachable nodes until the timeout. */
  public <T> T insist(Question<T> question) {
    return askHedged(question, timeLeft(), Duration.ZERO, true);
  }

  /** Asks every node at once for an optional value. Returns empty if none answers in time. */
  public <T> Optional<T> tryAsk(Duration maxWait, Question<T> question) {
    try {
      return Optional.of(
          askHedged(question, Collections.min(List.of(maxWait, timeLeft())), Duration.ZERO, false));
    } catch (ChainException e) {
      return Optional.empty();
    }
  }

  <T> T askHedged(
      Question<T> question, Duration maxWait, Duration hedgeDelay, boolean retryUnreachable) {
    var order = new ArrayList<>(nodes);
    Collections.rotate(order, -preferredNodeIndex);
    var hedged = new HedgedRequest<>(order, question, pacing);
    T answer = hedged.run(System.nanoTime() + maxWait.toNanos(), hedgeDelay, retryUnreachable);
    preferredNodeIndex = nodes.indexOf(hedged.winner());
    return answer;
  }

  /** Makes later reads require at least this slot, which must have reached the commitment. */
  public void observe(long slot) {
    long seen = newestSlot.get();
    while (seen < slot && !newestSlot.compareAndSet(seen, slot)) {
      seen = newestSlot.get();
    }
  }

  /** Returns the settings for a read: the commitment, the minimum slot, and the given others. */
  public Map<String, Object> settings(Map<String, ?> others) {
    var settings = new HashMap<String, Object>(others);
    settings.put("commitment", commitment);
    settings.put("minContextSlot", newestSlot.get());
    return settings;
  }

  /**
   * Finds the newest slot among several nodes, so that even the first read cannot come from a
   * lagging node. Only the first call does anything.
   */
  public void catchUp() {
    if (nodes.size() == 1 || caughtUp.getAndSet(true)) {
      return;
    }
    var pending = ConcurrentHashMap.<Node>newKeySet();
    pending.addAll(nodes);
    var allResponded = new CountDownLatch(1);
    tryAsk(
        pacing.hedge(),
        node -> {
          try {
            observe(node.call("getSlot", List.of(Map.of("commitment", commitment)), Json::number));
          } finally {
            pending.remove(node);
            if (pending.isEmpty()) {
              allResponded.countDown();
            }
          }
          allResponded.await();
          return node;
        });
    if (!clusterWasGiven && Set.copyOf(heard().values()).size() > 1) {
      caughtUp.set(false);
      var claims = new ArrayList<String>();
      heard().forEach((node, found) -> claims.add(node + " serves " + found));
      throw ChainException.failed(
          "wrong_cluster",
          "The nodes serve different clusters: " + String.join("; ", claims) + ". Correct --url.");
    }
  }

  public Reads reads() {
    return new Reads(this);
  }

  /** Lists the nodes' URLs, without secrets. */
  @Override
  public String toString() {
    var names = new ArrayList<String>();
    for (Node node : nodes) {
      names.add(node.toString());
    }
    return String.join(", ", names);
  }
}
