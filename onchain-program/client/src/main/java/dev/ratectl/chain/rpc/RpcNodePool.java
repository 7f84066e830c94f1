package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.rpc.Rpc.Question;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Sends requests to the nodes of an {@link Rpc}, with failover, hedging and a deadline.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class RpcNodePool {
  private final List<Node> nodes = new ArrayList<>();
  private final AtomicReference<@Nullable Cluster> cluster;
  private final Pacing pacing;
  private final @Nullable OperationDeadlines operations;
  private volatile int preferredNodeIndex;
  private volatile long deadline;

  RpcNodePool(
      List<Endpoint> endpoints,
      @Nullable Cluster expected,
      Pacing pacing,
      @Nullable OperationDeadlines operations) {
    this.operations = operations;
    this.cluster = new AtomicReference<>(expected);
    this.pacing = pacing;
    for (Endpoint endpoint : endpoints) {
      cluster.compareAndSet(null, endpoint.cluster().orElse(null));
      nodes.add(new Node(endpoint, cluster, pacing));
    }
  }

  List<Node> all() {
    return Collections.unmodifiableList(nodes);
  }

  void resetTimeout(Duration timeout) {
    if (operations != null) {
      operations.setTimeout(timeout);
    } else {
      deadline = System.nanoTime() + timeout.toNanos();
    }
  }

  Duration timeLeft() {
    long end = operations == null ? deadline : operations.deadline();
    return Duration.ofNanos(Math.max(0, end - System.nanoTime()));
  }

  boolean isClusterKnown() {
    return cluster.get() != null;
  }

  /** Returns the cluster of each node that has responded so far, even if it is the wrong one. */
  public Map<Node, Cluster> reportedClusters() {
    var reported = new LinkedHashMap<Node, Cluster>();
    for (Node node : nodes) {
      node.serves().ifPresent(found -> reported.put(node, found));
    }
    return reported;
  }

  /** Makes one request, on whichever node answers. {@code reader} gets the {@code result}. */
  public <T> T call(String method, List<?> params, Function<Json, T> reader) {
    return ask(node -> node.call(method, params, reader));
  }

  /** Asks the node that answered last, and also the next one whenever a node fails or is slow. */
  public <T> T ask(Question<T> request) {
    return askHedged(request, timeLeft(), pacing.hedge(), false);
  }

  /** Asks every node at once. */
  public <T> T askAll(Question<T> request) {
    return askHedged(request, timeLeft(), Duration.ZERO, false);
  }

  /** Asks every node at once, and keeps retrying unreachable nodes until the timeout. */
  public <T> T askAllUntilTimeout(Question<T> request) {
    return askHedged(request, timeLeft(), Duration.ZERO, true);
  }

  /** Asks every node at once for an optional value. Returns empty if none answers in time. */
  public <T> Optional<T> tryAsk(Duration maxWait, Question<T> request) {
    try {
      return Optional.of(
          askHedged(request, Collections.min(List.of(maxWait, timeLeft())), Duration.ZERO, false));
    } catch (ChainException e) {
      return Optional.empty();
    }
  }

  <T> T askHedged(
      Question<T> request, Duration maxWait, Duration hedgeDelay, boolean retryUnreachable) {
    var order = new ArrayList<>(nodes);
    Collections.rotate(order, -preferredNodeIndex);
    var hedged = new HedgedRequest<>(order, request, pacing);
    T answer = hedged.run(System.nanoTime() + maxWait.toNanos(), hedgeDelay, retryUnreachable);
    preferredNodeIndex = nodes.indexOf(hedged.winner());
    return answer;
  }
}
