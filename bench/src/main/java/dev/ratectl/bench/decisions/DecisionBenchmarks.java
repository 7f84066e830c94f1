package dev.ratectl.bench.decisions;

import dev.ratectl.bench.figures.BenchmarkChecks;
import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import io.lettuce.core.RedisClient;
import io.lettuce.core.api.sync.RedisCommands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The benchmarks that time rate-limit decisions. */
public record DecisionBenchmarks(BenchmarkEnvironment environment, BenchmarkRounds rounds) {
  private static final Duration ROUND = Duration.ofMillis(1_500);
  private static final DecisionWorkload SPREAD =
      new DecisionWorkload(10_000, Quota.MAX_SLIDING_LIMIT);
  private static final DecisionWorkload DENIED_FLOOD = new DecisionWorkload(100, 5);

  /** Longer than the 2 s between two writes of many callers, so that each round pays for one. */
  private static final Duration CALLER_COUNTS_ROUND = Duration.ofSeconds(4);

  public BenchmarkResult spread() {
    return againstPeers(SPREAD, 0, 4);
  }

  public BenchmarkResult hotKey() {
    return againstPeers(new DecisionWorkload(1, 1_000_000_000), 0, 1);
  }

  public BenchmarkResult deniedFlood() {
    return againstPeers(DENIED_FLOOD, DENIED_FLOOD.limit(), 10);
  }

  public BenchmarkResult latency() {
    try (ContenderGroup group = allContenders(SPREAD)) {
      List<BenchmarkMeasurement> measurements = group.latency(rounds, ROUND.dividedBy(2));
      group.verifyCounts();
      double ratio =
          measurements.get(0).median() / measurements.get(measurements.size() - 1).median();
      return BenchmarkResult.comparing(
          measurements, BenchmarkTarget.atMost(1.5, "times a bare INCR", ratio));
    }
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
    DecisionWorkload few = new DecisionWorkload(1_000, 100);
    List<RatectlContender> contenders = eachAlgorithm(few);
    double maxKeys = 0;
    try (ContenderGroup group = new ContenderGroup(few, contenders);
        RedisClient client = RedisClient.create(environment.redisUri())) {
      group.consume(5);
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
    List<BenchmarkMeasurement> spread = withAndWithoutCounts("spread", SPREAD, 0);
    List<BenchmarkMeasurement> flood =
        withAndWithoutCounts("deniedFlood", DENIED_FLOOD, DENIED_FLOOD.limit());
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
      double ratio = pair.get(0).median() / pair.get(1).median();
      return BenchmarkResult.comparing(
          pair, BenchmarkTarget.atLeast(0.95, "times the rate with no list", ratio));
    }
  }

  public BenchmarkResult layers() {
    var three =
        new RatectlContender("three layers", environment, SPREAD, Algorithm.FIXED_WINDOW, true);
    var one = new RatectlContender("one layer", environment, SPREAD, Algorithm.FIXED_WINDOW);
    try (ContenderGroup group = new ContenderGroup(SPREAD, List.of(three, one))) {
      List<BenchmarkMeasurement> pair = group.throughput(rounds, ROUND);
      group.verifyCounts();
      three.requireEqualLayers();
      double ratio = pair.get(0).median() / pair.get(1).median();
      return BenchmarkResult.comparing(
          pair, BenchmarkTarget.atLeast(0.5, "times the rate with one layer", ratio));
    }
  }

  /** Compares this checkout with another build, on rules that every version can read. */
  public BenchmarkResult baseline() {
    List<BenchmarkMeasurement> measurements = new ArrayList<>();
    List<BenchmarkTarget> targets = new ArrayList<>();
    for (DecisionWorkload workload : List.of(SPREAD, DENIED_FLOOD)) {
      boolean denied = workload.equals(DENIED_FLOOD);
      String name = denied ? "deniedFlood" : "spread";
      var baseline = BuildContender.baseline(name + ", baseline", environment, workload);
      var checkout = BuildContender.checkout(name + ", checkout", environment, workload);
      try (ContenderGroup group = new ContenderGroup(workload, List.of(checkout, baseline))) {
        group.consume(denied ? workload.limit() : 0);
        List<BenchmarkMeasurement> pair = group.throughput(rounds, CALLER_COUNTS_ROUND);
        group.verifyCounts();
        measurements.addAll(pair);
        double ratio = pair.get(0).median() / pair.get(1).median();
        targets.add(BenchmarkTarget.atLeast(0.95, "times the baseline's " + name + " rate", ratio));
      }
    }
    return BenchmarkResult.comparing(measurements, targets.toArray(BenchmarkTarget[]::new));
  }

  private static BenchmarkTarget costTarget(String name, List<BenchmarkMeasurement> pair) {
    double ratio = pair.get(0).median() / pair.get(1).median();
    return BenchmarkTarget.atLeast(0.95, "times the " + name + " rate without the counts", ratio);
  }

  private List<BenchmarkMeasurement> withAndWithoutCounts(
      String name, DecisionWorkload workload, long consumedBefore) {
    var with = new RatectlContender(name + ", with", environment, workload, Algorithm.FIXED_WINDOW);
    var without =
        new RatectlContender(name + ", without", environment, workload, Algorithm.FIXED_WINDOW);
    without.stopCountingCallers();
    try (ContenderGroup group = new ContenderGroup(workload, List.of(with, without))) {
      group.consume(consumedBefore);
      List<BenchmarkMeasurement> measurements = group.throughput(rounds, CALLER_COUNTS_ROUND);
      group.verifyCounts();
      BenchmarkChecks.require(
          with.countedCallers() && !without.countedCallers(), "The counts were not switched.");
      return measurements;
    }
  }

  private BenchmarkResult againstPeers(
      DecisionWorkload workload, long consumedBefore, double factor) {
    try (ContenderGroup group = allContenders(workload)) {
      group.consume(consumedBefore);
      List<BenchmarkMeasurement> measurements = group.throughput(rounds, ROUND);
      group.verifyCounts();
      List<BenchmarkMeasurement> peers = measurements.subList(1, measurements.size() - 1);
      double best = peers.stream().mapToDouble(BenchmarkMeasurement::median).max().orElseThrow();
      double ratio = measurements.get(0).median() / best;
      return BenchmarkResult.comparing(
          measurements,
          BenchmarkTarget.atLeast(factor, "times the fastest peer in this run", ratio));
    }
  }

  /** The order is ratectl, then the peers, and last the bare INCR baseline. */
  private ContenderGroup allContenders(DecisionWorkload workload) {
    String redis = environment.redisUri();
    return new ContenderGroup(
        workload,
        List.of(
            new RatectlContender("ratectl", environment, workload, Algorithm.FIXED_WINDOW),
            new Bucket4jContender(redis, workload, false),
            new Bucket4jContender(redis, workload, true),
            new RedissonContender(redis, workload),
            new IncrContender(redis, workload)));
  }

  private List<RatectlContender> eachAlgorithm(DecisionWorkload workload) {
    return Stream.of(Algorithm.values())
        .map(
            algorithm ->
                new RatectlContender(algorithm.toString(), environment, workload, algorithm))
        .toList();
  }
}
