package dev.ratectl.bench.lab;

import dev.ratectl.bench.figures.ThroughputRound;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.api.sync.RedisCommands;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/**
 * Measures a round's rate, and the processor time that a limiter's process and Redis use for it.
 */
public final class ThroughputMeter implements AutoCloseable {
  private final RedisClient client = RedisClient.create();
  private final List<RedisCommands<String, String>> nodes;

  public ThroughputMeter(RedisEndpoint redis) {
    nodes =
        redis.nodeUris().stream().map(uri -> client.connect(RedisURI.create(uri)).sync()).toList();
  }

  public ThroughputRound measure(List<ProcessHandle> limiter, Supplier<LoadTotals> load) {
    double redisBefore = redisMicros();
    double processBefore = processMicros(limiter);
    LoadTotals totals = load.get();
    return new ThroughputRound(
        totals.perSecond(),
        (processMicros(limiter) - processBefore) / totals.calls(),
        (redisMicros() - redisBefore) / totals.calls());
  }

  @Override
  public void close() {
    client.shutdown();
  }

  private static double processMicros(List<ProcessHandle> processes) {
    return processes.stream()
            .map(process -> process.info().totalCpuDuration().orElseThrow())
            .mapToDouble(Duration::toNanos)
            .sum()
        / 1e3;
  }

  private double redisMicros() {
    return nodes.stream()
        .flatMap(node -> node.info("cpu").lines())
        .filter(line -> line.startsWith("used_cpu_sys:") || line.startsWith("used_cpu_user:"))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(':') + 1)) * 1e6)
        .sum();
  }
}
