package dev.ratectl.bench.gateway;

import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.PeerComparison;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.TailLatency;
import java.io.IOException;

/** Compares {@code serve} with Envoy's rate limit service and with Express. */
public record GatewayBenchmarks(BenchmarkEnvironment environment, boolean quick) {
  public BenchmarkResult throughput() throws IOException {
    try (GatewayGroup group = new GatewayGroup(environment)) {
      group.add(GatewayContender.ratectl(environment));
      group.add(GatewayContender.envoy(environment, true));
      int cores = Runtime.getRuntime().availableProcessors();
      group.add(GatewayContender.express(environment, cores));
      if (!quick) {
        group.add(GatewayContender.envoy(environment, false));
        group.add(GatewayContender.express(environment, 1));
      }
      var results = group.throughput(BenchmarkRounds.shortRounds(quick));
      group.verifyCounts();
      return PeerComparison.ofThroughput(results, "requests/s").atLeast(2);
    }
  }

  public BenchmarkResult tailLatency() throws IOException {
    try (GatewayGroup group = new GatewayGroup(environment)) {
      group.add(GatewayContender.ratectl(environment));
      group.add(GatewayContender.envoy(environment, true));
      group.add(GatewayContender.envoy(environment, false));
      BenchmarkResult result =
          TailLatency.compare(group.throughput(BenchmarkRounds.shortRounds(true)), group::latency);
      group.verifyCounts();
      return result;
    }
  }
}
