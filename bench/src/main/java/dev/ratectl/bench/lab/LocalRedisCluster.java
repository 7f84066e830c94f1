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
import java.util.stream.IntStream;

/** A Redis Cluster of three primaries with equal shares of the slots, and no replicas. */
final class LocalRedisCluster {
  private static final int PRIMARIES = 3;

  /** Redis 6.2 has no option for the port of the cluster bus, which is this far above its own. */
  private static final int BUS_OFFSET = 10_000;

  private LocalRedisCluster() {}

  private static LocalServer startNode(Path parent) {
    int port =
        IntStream.generate(Ports::free)
            .filter(free -> Ports.areFree(free + BUS_OFFSET, 1))
            .findFirst()
            .orElseThrow();
    return LocalRedis.start(
        parent.resolve("redis-" + port), port, "--appendonly", "no", "--cluster-enabled", "yes");
  }

  /** Adds each node to {@code started} at once, so that a failure leaves none behind. */
  static void start(Path parent, List<LocalServer> started) {
    try (RedisClient client = RedisClient.create()) {
      List<RedisCommands<String, String>> nodes = new ArrayList<>();
      for (int i = 0; i < PRIMARIES; i++) {
        LocalServer server = startNode(parent);
        started.add(server);
        RedisCommands<String, String> node = client.connect(RedisURI.create(server.uri())).sync();
        node.clusterAddSlots(IntStream.range(firstSlot(i), firstSlot(i + 1)).toArray());
        nodes.forEach(earlier -> earlier.clusterMeet(Ports.LOOPBACK, server.port()));
        nodes.add(node);
      }
      BenchmarkEnvironment.await(
          "The Redis Cluster did not form.",
          () -> nodes.stream().allMatch(node -> node.clusterInfo().contains("cluster_state:ok")));
    }
  }

  private static int firstSlot(int node) {
    return SlotHash.SLOT_COUNT * node / PRIMARIES;
  }
}
