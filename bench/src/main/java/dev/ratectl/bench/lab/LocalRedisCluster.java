package dev.ratectl.bench.lab;

import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.cluster.SlotHash;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/** A Redis Cluster whose primaries have equal shares of the slots. It has no replicas. */
final class LocalRedisCluster {
  /** Redis 6.2 has no option for the port of the cluster bus, which is this far above its own. */
  private static final int BUS_OFFSET = 10_000;

  private static final String OPTIONS =
      "--appendonly no --cluster-enabled yes --cluster-announce-ip " + Ports.LOOPBACK;

  private LocalRedisCluster() {}

  private static LocalServer startNode(Path parent) {
    int port =
        IntStream.generate(Ports::free)
            .filter(free -> Ports.areFree(free + BUS_OFFSET, 1))
            .findFirst()
            .orElseThrow();
    return LocalRedis.start(
        parent.resolve("redis-" + UUID.randomUUID()), port, OPTIONS.split(" ", -1));
  }

  /** Adds each node to {@code started} at once, so that a failure leaves none behind. */
  static RedisEndpoint start(Path parent, int primaries, List<LocalServer> started) {
    try (RedisClient client = RedisClient.create()) {
      List<RedisCommands<String, String>> nodes = new ArrayList<>();
      List<String> uris = new ArrayList<>();
      for (int i = 0; i < primaries; i++) {
        LocalServer server = startNode(parent);
        started.add(server);
        RedisCommands<String, String> node = client.connect(RedisURI.create(server.uri())).sync();
        node.clusterAddSlots(
            IntStream.range(firstSlot(i, primaries), firstSlot(i + 1, primaries)).toArray());
        nodes.forEach(earlier -> earlier.clusterMeet(Ports.LOOPBACK, server.port()));
        nodes.add(node);
        uris.add(server.uri());
      }
      BenchmarkEnvironment.await(
          "The Redis Cluster did not form.",
          () -> nodes.stream().allMatch(node -> node.clusterInfo().contains("cluster_state:ok")));
      return new RedisEndpoint(uris.get(0), uris, true);
    }
  }

  private static int firstSlot(int node, int primaries) {
    return SlotHash.SLOT_COUNT * node / primaries;
  }
}
