package dev.ratectl.rules.redis;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.ClusterTopologyRefreshOptions;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.codec.StringCodec;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** Opens sessions to a Redis Cluster, through the seed node or any node discovered since. */
final class RedisClusterConnector {
  private final RedisClientFactory clientFactory;
  private final ClusterClientOptions options;
  private final RedisURI seed;
  private final String version;

  /** Lettuce waits for every node, so one that hangs must not use up the caller's whole timeout. */
  private final Duration nodeTimeout;

  private volatile List<RedisURI> nodes;

  RedisClusterConnector(
      RedisClientFactory clientFactory, ClientOptions base, RedisURI seed, String version) {
    this.clientFactory = clientFactory;
    this.version = version;
    this.nodeTimeout = seed.getTimeout().dividedBy(4);
    this.seed = RedisURI.builder(seed).withTimeout(nodeTimeout).build();
    this.nodes = List.of(this.seed);
    // One node can fail and return while the others keep working, so auto-reconnect is on here.
    // NoReplayHandler sees to it that the commands in flight still fail instead of being resent.
    this.options =
        ClusterClientOptions.builder(base)
            .autoReconnect(true)
            .socketOptions(SocketOptions.builder().connectTimeout(nodeTimeout).build())
            .topologyRefreshOptions(
                ClusterTopologyRefreshOptions.builder()
                    .enablePeriodicRefresh(Duration.ofSeconds(30))
                    .adaptiveRefreshTriggersTimeout(Duration.ofSeconds(1))
                    .build())
            .build();
  }

  Session connect() {
    RedisClusterClient client =
        clientFactory.create(resources -> RedisClusterClient.create(resources, nodes));
    client.setOptions(options);
    try {
      StatefulRedisClusterConnection<String, String> connection = client.connect();
      connectToPrimaries(connection);
      nodes =
          Stream.concat(Stream.of(seed), connection.getPartitions().stream().map(this::uriOf))
              .distinct()
              .toList();
      return new Session(
          () -> clientFactory.shutDown(client),
          clientFactory.eventLoop(),
          connection,
          connection.async(),
          () -> client.connectPubSubAsync(StringCodec.UTF8).thenApply(opened -> opened),
          version,
          "cluster",
          new AtomicBoolean());
    } catch (RuntimeException e) {
      clientFactory.shutDown(client);
      throw e;
    }
  }

  /**
   * Connects eagerly, because Lettuce connects on first use and rejects the command that caused it.
   */
  private void connectToPrimaries(StatefulRedisClusterConnection<String, String> connection) {
    CompletableFuture<?>[] attempts =
        connection.getPartitions().stream()
            .filter(node -> !node.hasNoSlots())
            .map(RedisClusterNode::getUri)
            .map(uri -> connection.getConnectionAsync(uri.getHost(), uri.getPort()))
            .toArray(CompletableFuture<?>[]::new);
    CompletableFuture.allOf(attempts)
        .orTimeout(nodeTimeout.toNanos(), NANOSECONDS)
        .exceptionally(onlyItsOwnSlotsFail -> null)
        .join();
  }

  private RedisURI uriOf(RedisClusterNode node) {
    return RedisURI.builder(seed)
        .withHost(node.getUri().getHost())
        .withPort(node.getUri().getPort())
        .build();
  }
}
