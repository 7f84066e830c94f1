package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * An RPC client for the nodes of one cluster. It is thread-safe, owns no threads and does not need
 * to be closed.
 *
 * <p>An application that keeps running needs {@link #withOperationTimeout(String, Duration)}. The
 * constructor and {@link #of} set one deadline for all requests, which suits a single command.
 *
 * <p>Reads are monotonic: each requires at least the newest slot seen so far, so a lagging node is
 * skipped instead of returning stale data.
 */
public final class Rpc {
  /** A request to run against each node. It is retried after a transient failure of a node. */
  @ApiStatus.Internal
  @FunctionalInterface
  public interface Question<T> {
    T ask(Node node) throws InterruptedException;
  }

  private final RpcNodePool nodes;
  private final boolean clusterWasGiven;
  private final Commitment commitment;
  private final Pacing pacing;
  private final AtomicLong newestSlot = new AtomicLong();
  private final AtomicBoolean caughtUp = new AtomicBoolean();
  private final @Nullable OperationDeadlines operations;
  private volatile long nextCatchUp = System.nanoTime();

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
    this(endpoints, expected, commitment, timeout, pacing, null);
  }

  private Rpc(
      List<Endpoint> endpoints,
      @Nullable Cluster expected,
      Commitment commitment,
      Duration timeout,
      Pacing pacing,
      @Nullable OperationDeadlines operations) {
    this.nodes = new RpcNodePool(endpoints, expected, pacing, operations);
    this.operations = operations;
    this.commitment = commitment;
    this.pacing = pacing;
    clusterWasGiven = nodes.isClusterKnown();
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
   * Creates a client that gives each operation its own timeout, so that an application can keep it
   * and share it among threads. An operation is a whole call such as {@code consume}, {@code pause}
   * or {@code send}, with all its requests and retries. A job of several steps, such as a
   * deployment, gets the timeout for each step, unless it runs {@link #inOneOperation}.
   *
   * @param urls separated by commas. The commitment is {@code confirmed}, and no cluster is
   *     expected
   */
  public static Rpc withOperationTimeout(String urls, Duration timeout) {
    return withOperationTimeout(
        Endpoint.parseList(urls), null, Commitment.CONFIRMED, timeout, Pacing.DEFAULT);
  }

  /** Like {@link #withOperationTimeout(String, Duration)}, with the constructor's settings. */
  public static Rpc withOperationTimeout(
      List<Endpoint> endpoints,
      @Nullable Cluster expected,
      Commitment commitment,
      Duration timeout,
      Pacing pacing) {
    return new Rpc(endpoints, expected, commitment, timeout, pacing, new OperationDeadlines());
  }

  /**
   * Runs several calls on this thread under one operation's timeout. Within another operation, or
   * on a client with one deadline for all requests, the work keeps the deadline that it has.
   */
  public <T> T inOneOperation(Supplier<T> work) {
    return operations == null ? work.get() : operations.run(work);
  }

  /**
   * Whether a call of several requests must first enter {@link #inOneOperation}. Asking saves a
   * command-line run from linking a lambda that it does not need.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public boolean needsOperation() {
    return operations != null && !operations.isRunning();
  }

  /**
   * Resets the timeout, for example after a confirmation prompt or before a live view refreshes. On
   * a client {@link #withOperationTimeout(String, Duration)}, it sets the timeout of later
   * operations.
   */
  public void allow(Duration timeout) {
    nodes.resetTimeout(timeout);
  }

  public Duration timeLeft() {
    return nodes.timeLeft();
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
    Duration hedgeDelay = nodes.isClusterKnown() ? Duration.ZERO : pacing.hedge().dividedBy(4);
    return nodes.askHedged(Node::cluster, timeLeft(), hedgeDelay, false);
  }

  /**
   * The way for ratectl itself to call any RPC method.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public RpcNodePool nodes() {
    return nodes;
  }

  /** Makes later reads require at least this slot, which must have reached the commitment. */
  public void observe(long slot) {
    long seen = newestSlot.get();
    while (seen < slot && !newestSlot.compareAndSet(seen, slot)) {
      seen = newestSlot.get();
    }
  }

  /**
   * Returns the newest slot that any answer has shown.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public long newestSlot() {
    return newestSlot.get();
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
   * lagging node. Only the first call does anything, except that a client with a timeout for each
   * operation looks again after {@link Pacing#call}, because a node can fall behind at any time.
   */
  public void catchUp() {
    if (nodes.all().size() == 1 || !isCatchUpDue()) {
      return;
    }
    var pending = ConcurrentHashMap.<Node>newKeySet();
    pending.addAll(nodes.all());
    var allResponded = new CountDownLatch(1);
    nodes.tryAsk(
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
    if (!clusterWasGiven && Set.copyOf(nodes.reportedClusters().values()).size() > 1) {
      caughtUp.set(false);
      var claims = new ArrayList<String>();
      nodes.reportedClusters().forEach((node, found) -> claims.add(node + " serves " + found));
      throw ChainException.failed(
          "wrong_cluster",
          "The nodes serve different clusters: " + String.join("; ", claims) + ". Correct --url.");
    }
    nextCatchUp = System.nanoTime() + pacing.call().toNanos();
  }

  private boolean isCatchUpDue() {
    return operations == null ? !caughtUp.getAndSet(true) : nextCatchUp - System.nanoTime() <= 0;
  }

  public Reads reads() {
    return new Reads(this);
  }

  /** Lists the nodes' URLs, without secrets. */
  @Override
  public String toString() {
    var names = new ArrayList<String>();
    for (Node node : nodes.all()) {
      names.add(node.toString());
    }
    return String.join(", ", names);
  }

  /**
   * Returns the cluster of each node that has responded so far.
   *
   * @deprecated It exposes internal types. Use {@link #cluster}.
   */
  @Deprecated(since = "1.1.0")
  public Map<Node, Cluster> heard() {
    return nodes.reportedClusters();
  }

  /**
   * Makes one request, on whichever node answers.
   *
   * @deprecated It exposes internal types. Use {@link #reads}, or a general Solana client.
   */
  @Deprecated(since = "1.1.0")
  public <T> T call(String method, List<?> params, Function<Json, T> reader) {
    return nodes.call(method, params, reader);
  }

  /**
   * Asks one node, and others if it fails or is slow.
   *
   * @deprecated It exposes internal types. Use {@link #reads}, or a general Solana client.
   */
  @Deprecated(since = "1.1.0")
  public <T> T ask(Question<T> question) {
    return nodes.ask(question);
  }

  /**
   * Asks every node at once.
   *
   * @deprecated It exposes internal types. Use {@link #reads}, or a general Solana client.
   */
  @Deprecated(since = "1.1.0")
  public <T> T askAll(Question<T> question) {
    return nodes.askAll(question);
  }

  /**
   * Asks every node at once, and retries until the timeout.
   *
   * @deprecated It exposes internal types. Use {@link #reads}, or a general Solana client.
   */
  @Deprecated(since = "1.1.0")
  public <T> T insist(Question<T> question) {
    return nodes.askAllUntilTimeout(question);
  }

  /**
   * Asks every node at once, and returns empty if none answers in time.
   *
   * @deprecated It exposes internal types. Use {@link #reads}, or a general Solana client.
   */
  @Deprecated(since = "1.1.0")
  public <T> Optional<T> tryAsk(Duration maxWait, Question<T> question) {
    return nodes.tryAsk(maxWait, question);
  }
}
