package dev.ratectl.bench.decisions;

import static dev.ratectl.bench.decisions.DecisionWorkload.SPREAD;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.RedisEndpoint;
import dev.ratectl.bench.lab.TailLatency;
import dev.ratectl.rules.model.Algorithm;
import java.util.List;

/** Compares the time that a decision takes with that of ratectl's peers. */
public record LatencyBenchmarks(BenchmarkEnvironment environment, boolean quick) {
  public BenchmarkResult oneThread() {
    RedisEndpoint redis = environment.redis();
    List<BenchmarkContender> contenders =
        List.of(
            new RatectlContender("ratectl", environment, SPREAD, Algorithm.FIXED_WINDOW),
            new IncrContender(redis.uri(), SPREAD),
            DecisionPeer.LUA_SCRIPT.start(redis, SPREAD),
            DecisionPeer.BUCKET4J.start(redis, SPREAD),
            DecisionPeer.REDISSON.start(redis, SPREAD));
    try (ContenderGroup group = new ContenderGroup(SPREAD, contenders)) {
      List<BenchmarkMeasurement> medians = group.medianLatency(BenchmarkRounds.shortRounds(quick));
      group.verifyCounts();
      double ratio = medians.get(0).ratioTo(medians.get(1));
      return BenchmarkResult.comparing(
          medians, BenchmarkTarget.atMost(1.5, "times a bare INCR", ratio));
    }
  }

  public BenchmarkResult blockingTail() {
    return tail(DecisionLoad.MANY_THREADS);
  }

  public BenchmarkResult asyncTail() {
    return tail(DecisionLoad.ASYNC);
  }

  private BenchmarkResult tail(DecisionLoad fullLoad) {
    RedisEndpoint redis = environment.redis();
    List<DecisionPeer> peer = List.of(DecisionPeer.LUA_SCRIPT);
    try (ContenderGroup group = ContenderGroup.withPeers(environment, redis, SPREAD, peer)) {
      BenchmarkResult result =
          TailLatency.compare(
              group.throughput(redis, fullLoad, BenchmarkRounds.shortRounds(true)),
              (load, rounds) -> group.latency(fullLoad.blocking(), load, rounds));
      group.verifyCounts();
      return result;
    }
  }
}
