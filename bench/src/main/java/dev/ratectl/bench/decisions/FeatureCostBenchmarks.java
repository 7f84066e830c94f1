package dev.ratectl.bench.decisions;

import static dev.ratectl.bench.decisions.DecisionWorkload.DENIED_FLOOD;
import static dev.ratectl.bench.decisions.DecisionWorkload.SPREAD;

import dev.ratectl.bench.figures.BenchmarkChecks;
import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.rules.model.Algorithm;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.sync.RedisCommands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Compares ratectl with itself: each algorithm, a feature on and off, and an earlier release. */
public record FeatureCostBenchmarks(BenchmarkEnvironment environment, BenchmarkRounds rounds) {
  private static final Duration ROUND = Duration.ofMillis(1_500);

  /** Longer than the 2 s between two writes of many callers, so that each round pays for one. */
  private static final Duration CALLER_COUNTS_ROUND = Duration.ofSeconds(4);

  public FeatureCostBenchmarks(BenchmarkEnvironment environment, boolean quick) {
    this(environment, new BenchmarkRounds(2, quick ? 3 : 5));
  }

  /**
   * Measures each algorithm's speed, and the Redis memory of a caller who has made five requests.
   */
  public BenchmarkResult algorithms() {
    List<BenchmarkMeasurement> measurements = new ArrayList<>();
    try (ContenderGroup group = new ContenderGroup(SPREAD, eachAlgorithm(SPREAD))) {
      measurements.addAll(group.throughput(rounds, ROUND));
      group.verifyCounts();
    }
    DecisionWorkload few = new DecisionWorkload(1_000, 100, 5);
    List<RatectlContender> contenders = eachAlgorithm(few);
    double maxKeys = 0;
    try (ContenderGroup group = new ContenderGroup(few, contenders);
        RedisClient client = RedisClient.create(environment.redisUri())) {
      group.consumeBeforehand();
      RedisCommands<String, String> redis = client.connect().sync();
      for (RatectlContender contender : contenders) {
        List<String> keys = redis.keys("ratectl:" + contender.namespace() + ":*");
        double bytes = keys.stream().mapToDouble(redis::memoryUsage).sum();
        measurements.add(
            BenchmarkMeasurement.of(contender.name(), "bytes per caller", bytes / few.callers()));
        maxKeys = Math.max(maxKeys, (double) keys.size() / few.callers());
      }
      group.verifyCounts();
    }
    return BenchmarkResult.of(measurements, BenchmarkTarget.atMost(1, "keys per caller", maxKeys));
  }

  /** Measures what counting every caller costs, where decisions are slowest and where fastest. */
  public BenchmarkResult callerCounts() {
    List<BenchmarkMeasurement> spread = withAndWithoutCounts("spread", SPREAD);
    List<BenchmarkMeasurement> flood = withAndWithoutCounts("deniedFlood", DENIED_FLOOD);
    return BenchmarkResult.comparing(
        Stream.concat(spread.stream(), flood.stream()).toList(),
        costTarget("spread", spread),
        costTarget("deniedFlood", flood));
  }

  public BenchmarkResult blockList() {
    var with = new RatectlContender("50,000 blocks", environment, SPREAD, Algorithm.FIXED_WINDOW);
    var without = new RatectlContender("no list", environment, SPREAD, Algorithm.FIXED_WINDOW);
    try (ContenderGroup group = new ContenderGroup(SPREAD, List.of(with, without))) {
      with.applyBlockList(50_000);
      List<BenchmarkMeasurement> pair = group.throughput(rounds, ROUND);
      group.verifyCounts();
      double ratio = pair.get(0).ratioTo(pair.get(1));
      return BenchmarkResult.comparing(
          pair, BenchmarkTarget.atLeast(0.95, "times the rate with no list", ratio));
    }
  }

  public BenchmarkResult layers() {
    var three =
        new RatectlContender(
            "three layers", environment, environment.redis(), SPREAD, Algorithm.FIXED_WINDOW, true);
    var one = new RatectlContender("one layer", environment, SPREAD, Algorithm.FIXED_WINDOW);
    try (ContenderGroup group = new ContenderGroup(SPREAD, List.of(three, one))) {
      List<BenchmarkMeasurement> pair = group.throughput(rounds, ROUND);
      group.verifyCounts();
      three.requireEqualLayers();
      double ratio = pair.get(0).ratioTo(pair.get(1));
      return BenchmarkResult.comparing(
          pair, BenchmarkTarget.atLeast(0.5, "times the rate with one layer", ratio));
    }
  }

  /** Compares this checkout with another build, on rules that every version can read. */
  public BenchmarkResult baseline() {
    List<BenchmarkMeasurement> measurements = new ArrayList<>();
    List<BenchmarkTarget> targets = new ArrayList<>();
    for (DecisionWorkload workload : List.of(SPREAD, DENIED_FLOOD)) {
      String name = workload.equals(DENIED_FLOOD) ? "deniedFlood" : "spread";
      var baseline = BuildContender.baseline(name + ", baseline", environment, workload);
      var checkout = BuildContender.checkout(name + ", checkout", environment, workload);
      try (ContenderGroup group = new ContenderGroup(workload, List.of(checkout, baseline))) {
        group.consumeBeforehand();
        List<BenchmarkMeasurement> pair = group.throughput(rounds, CALLER_COUNTS_ROUND);
        group.verifyCounts();
        measurements.addAll(pair);
        double ratio = pair.get(0).ratioTo(pair.get(1));
        targets.add(BenchmarkTarget.atLeast(0.95, "times the baseline's " + name + " rate", ratio));
      }
    }
    return BenchmarkResult.comparing(measurements, targets.toArray(BenchmarkTarget[]::new));
  }

  private static BenchmarkTarget costTarget(String name, List<BenchmarkMeasurement> pair) {
    double ratio = pair.get(0).ratioTo(pair.get(1));
    return BenchmarkTarget.atLeast(0.95, "times the " + name + " rate without the counts", ratio);
  }

  private List<BenchmarkMeasurement> withAndWithoutCounts(String name, DecisionWorkload workload) {
    var with = new RatectlContender(name + ", with", environment, workload, Algorithm.FIXED_WINDOW);
    var without =
        new RatectlContender(name + ", without", environment, workload, Algorithm.FIXED_WINDOW);
    without.stopCountingCallers();
    try (ContenderGroup group = new ContenderGroup(workload, List.of(with, without))) {
      group.consumeBeforehand();
      List<BenchmarkMeasurement> measurements = group.throughput(rounds, CALLER_COUNTS_ROUND);
      group.verifyCounts();
      BenchmarkChecks.require(
          with.countedCallers() && !without.countedCallers(), "The counts were not switched.");
      return measurements;
    }
  }

  private List<RatectlContender> eachAlgorithm(DecisionWorkload workload) {
    return Stream.of(Algorithm.values())
        .map(
            algorithm ->
                new RatectlContender(algorithm.toString(), environment, workload, algorithm))
        .toList();
  }
}
