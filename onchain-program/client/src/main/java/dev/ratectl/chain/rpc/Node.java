package dev.ratectl.chain.rpc;

import dev.ratectl.chain.keys.Address;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;

/**
 * One RPC node. Its genesis hash is checked before the first request, so a node of the wrong
 * cluster is never used.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class Node {
  /** Behind a load balancer, the next request usually reaches another node. */
  private static final int ATTEMPTS_WHEN_BEHIND = 3;

  private final Endpoint endpoint;
  private final AtomicReference<@Nullable Cluster> expected;
  private final Pacing pacing;

  /** For each method whose list the node has refused as too long, the length to ask for. */
  private final Map<String, Integer> listCaps = new ConcurrentHashMap<>();

  private volatile @Nullable Cluster serves;

  /** Shared by all callers, so that a batch as a whole honours Retry-After. */
  private volatile long retryNotBefore = System.nanoTime();

  Node(Endpoint endpoint, AtomicReference<@Nullable Cluster> expected, Pacing pacing) {
    this.endpoint = endpoint;
    this.expected = expected;
    this.pacing = pacing;
  }

  /**
   * Makes one request. It is repeated at once, a few times, only if the node is behind.
   *
   * @throws RpcNodeException if there is no result that {@code reader} can parse
   */
  public <T> T call(String method, List<?> params, Function<Json, T> reader) {
    for (int attempt = 1; ; attempt++) {
      try {
        return stream(method, params, pacing.call(), parser -> reader.apply(Json.read(parser)));
      } catch (RpcNodeException failure) {
        if (failure.kind() != RpcNodeException.Kind.BEHIND || attempt == ATTEMPTS_WHEN_BEHIND) {
          throw failure;
        }
      }
    }
  }

  /**
   * Makes a list call for as many of the wanted items as this node allows, down to one.
   *
   * @param request calls {@code method} for the given number of items
   * @hidden
   */
  @ApiStatus.Internal
  public <T> T withinListCap(String method, int wanted, IntFunction<T> request) {
    int size = Math.min(wanted, listCaps.getOrDefault(method, wanted));
    boolean failedBefore = false;
    while (true) {
      try {
        return request.apply(size);
      } catch (RpcNodeException failure) {
        boolean oversized = failure.kind() == RpcNodeException.Kind.OVERSIZED_REPLY;
        String words = failure.listCap();
        if (words == null && failure.isUnexplained()) {
          // Providers word a cap in many ways, so any error that comes twice may be one.
          if (!failedBefore && size > 1) {
            failedBefore = true;
            continue;
          }
          words = "";
        }
        if (words == null && !oversized) {
          throw failure;
        }
        if (size <= 1) {
          listCaps.remove(method); // The length was not the cause.
          throw failure;
        }
        size = ListCaps.nextSize(size, words == null ? "" : words);
        if (!oversized) {
          listCaps.merge(method, size, Math::min);
        }
      }
    }
  }

  /**
   * Calls getRecentPrioritizationFees, in several parts if the node caps the list of accounts.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public <T> T recentFees(List<Address> accounts, Function<Json, T> reader) {
    if (!listCaps.containsKey(ListCaps.RECENT_FEES)) {
      try {
        return call(ListCaps.RECENT_FEES, List.of(accounts), reader);
      } catch (RpcNodeException failure) {
        if (failure.listCap() == null) {
          throw failure;
        }
      }
    }
    return reader.apply(ListCaps.recentFeesInParts(this, accounts));
  }

  <T> T stream(
      String method, List<?> params, Duration readTimeout, Function<JsonParser, T> reader) {
    cluster();
    return exchange(method, params, readTimeout, reader);
  }

  /**
   * Returns the node's cluster. If no cluster is expected, the first node to respond sets the
   * expected cluster for the others.
   */
  public Cluster cluster() {
    Cluster found = serves;
    if (found == null) {
      found = exchange("getGenesisHash", List.of(), pacing.call(), Node::readCluster);
      serves = found;
      expected.compareAndSet(null, found);
    }
    if (!found.equals(expected.get())) {
      throw new RpcNodeException(
          RpcNodeException.Kind.WRONG_CLUSTER, "serves " + found + ", not " + expected.get());
    }
    return found;
  }

  /** Returns whether this node is known to serve a different cluster from the expected one. */
  public boolean isStranger() {
    return serves().filter(found -> !found.equals(expected.get())).isPresent();
  }

  Optional<Cluster> serves() {
    return Optional.ofNullable(serves);
  }

  private static Cluster readCluster(JsonParser parser) {
    return new Cluster(Json.read(parser).address().toString());
  }

  private <T> T exchange(
      String method, List<?> params, Duration readTimeout, Function<JsonParser, T> reader) {
    try {
      TimeUnit.NANOSECONDS.sleep(retryNotBefore - System.nanoTime());
      return new RpcHttpRequest(endpoint, method).perform(params, readTimeout, reader);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RpcNodeException(RpcNodeException.Kind.UNREACHABLE, "had its request cancelled");
    } catch (RpcNodeException failure) {
      if (failure.retryAfter().compareTo(Duration.ZERO) > 0) {
        retryNotBefore = System.nanoTime() + failure.retryAfter().toNanos();
      }
      throw failure;
    }
  }

  @Override
  public String toString() {
    return endpoint.toString();
  }
}
