package dev.ratectl.bench.decisions;

import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;
import static dev.ratectl.bench.figures.BenchmarkRounds.SHORT_ROUND;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.LatencyRound;
import dev.ratectl.bench.figures.RoundResults;
import dev.ratectl.bench.figures.ThroughputRound;
import dev.ratectl.bench.lab.AsyncLoad;
import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.LoadThreads;
import dev.ratectl.bench.lab.LoadTotals;
import dev.ratectl.bench.lab.OpenLoopLoad;
import dev.ratectl.bench.lab.RedisEndpoint;
import dev.ratectl.bench.lab.ThroughputMeter;
import dev.ratectl.rules.model.Algorithm;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Runs several contenders under one workload. Every decision is checked, and so are the counts in
 * Redis at the end.
 */
final class ContenderGroup implements AutoCloseable {
  private static final Duration LIGHT_WARM_UP = Duration.ofSeconds(2);

  private static final int MAX_WARM_UP_TURNS = 12;

  private final DecisionWorkload workload;
  private final List<? extends BenchmarkContender> contenders;
  private final Map<BenchmarkContender, Long> allowed = new HashMap<>();
  private final Map<BenchmarkContender, Long> denied = new HashMap<>();
  private boolean exhausted;

  ContenderGroup(DecisionWorkload workload, List<? extends BenchmarkContender> contenders) {
    this.workload = workload;
    this.contenders = contenders;
  }

  /** Returns a group of ratectl, followed by these peers. */
  static ContenderGroup withPeers(
      BenchmarkEnvironment environment,
      RedisEndpoint redis,
      DecisionWorkload workload,
      List<DecisionPeer> peers) {
    List<BenchmarkContender> contenders = new ArrayList<>();
    contenders.add(
        new RatectlContender(
            "ratectl", environment, redis, workload, Algorithm.FIXED_WINDOW, false));
    peers.forEach(peer -> contenders.add(peer.start(redis, workload)));
    return new ContenderGroup(workload, contenders);
  }

  /** If what is consumed beforehand reaches the limit, every later decision must be a denial. */
  void consumeBeforehand() {
    long requests = workload.consumedBefore() * workload.callers();
    for (BenchmarkContender contender : contenders) {
      for (int i = 0; i < requests; i++) {
        check(contender, contender.allows(i % workload.callers()));
      }
      count(contender, requests);
    }
    exhausted = workload.consumedBefore() == workload.limit();
  }

  /** Measures the rate of 64 blocking threads, in rounds of the given length. */
  List<BenchmarkMeasurement> throughput(BenchmarkRounds rounds, Duration each) {
    warmUp(DecisionLoad.MANY_THREADS);
    return rounds.alternate(
        contenders,
        BenchmarkContender::name,
        "decisions/s",
        contender -> run(contender, DecisionLoad.MANY_THREADS, each).perSecond());
  }

  /** Measures the rate and the processor time, in short rounds. */
  RoundResults<ThroughputRound> throughput(
      RedisEndpoint redis, DecisionLoad load, BenchmarkRounds rounds) {
    warmUp(load);
    List<ProcessHandle> self = List.of(ProcessHandle.current());
    try (ThroughputMeter meter = new ThroughputMeter(redis)) {
      return rounds.alternate(
          contenders,
          BenchmarkContender::name,
          contender -> meter.measure(self, () -> run(contender, load, SHORT_ROUND)));
    }
  }

  /** Measures the median decision of a single thread, in short rounds. */
  List<BenchmarkMeasurement> medianLatency(BenchmarkRounds rounds) {
    return rounds.alternate(contenders, BenchmarkContender::name, "us", this::medianMicros);
  }

  RoundResults<LatencyRound> latency(boolean blocking, OpenLoopLoad load, BenchmarkRounds rounds) {
    return rounds.alternate(
        contenders,
        BenchmarkContender::name,
        contender -> {
          count(contender, load.calls());
          return blocking
              ? load.runBlocking(thread -> decide(contender))
              : load.runAsync(() -> decideAsync(contender));
        });
  }

  void verifyCounts() {
    for (BenchmarkContender contender : contenders) {
      long consumed = IntStream.range(0, workload.callers()).mapToLong(contender::consumed).sum();
      requireEqual(
          "What " + contender.name() + " spent", consumed, allowed.getOrDefault(contender, 0L));
      contender.requireDenials(denied.getOrDefault(contender, 0L));
    }
  }

  @Override
  public void close() {
    contenders.forEach(BenchmarkContender::close);
  }

  /**
   * The JIT compiler gets little CPU time at full load, so it first gets a light one. Full load
   * then runs until the compiler is almost idle, because it would take a core from any contender's
   * round.
   */
  private void warmUp(DecisionLoad load) {
    DecisionLoad light = new DecisionLoad(2, load.blocking());
    contenders.forEach(contender -> run(contender, light, LIGHT_WARM_UP));
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long turnMillis = contenders.size() * SHORT_ROUND.toMillis();
    for (int turn = 0; turn < MAX_WARM_UP_TURNS; turn++) {
      long before = compiler.getTotalCompilationTime();
      contenders.forEach(contender -> run(contender, load, SHORT_ROUND));
      if (compiler.getTotalCompilationTime() - before < turnMillis / 10) {
        return;
      }
    }
  }

  private LoadTotals run(BenchmarkContender contender, DecisionLoad load, Duration time) {
    LoadTotals totals =
        load.blocking()
            ? LoadThreads.runFor(time, load.inFlight(), thread -> decide(contender))
            : AsyncLoad.runFor(time, load.inFlight(), () -> decideAsync(contender));
    count(contender, totals.calls());
    return totals;
  }

  private double medianMicros(BenchmarkContender contender) {
    DoubleStream.Builder micros = DoubleStream.builder();
    long end = System.nanoTime() + SHORT_ROUND.toNanos();
    for (long start; (start = System.nanoTime()) - end < 0; ) {
      decide(contender);
      micros.add((System.nanoTime() - start) / 1e3);
    }
    double[] sorted = micros.build().sorted().toArray();
    count(contender, sorted.length);
    return sorted[sorted.length / 2];
  }

  private void decide(BenchmarkContender contender) {
    check(contender, contender.allows(randomCaller()));
  }

  private CompletionStage<?> decideAsync(BenchmarkContender contender) {
    return contender.allowsAsync(randomCaller()).thenAccept(answer -> check(contender, answer));
  }

  private void check(BenchmarkContender contender, boolean isAllowed) {
    if (isAllowed == exhausted) {
      throw new IllegalStateException(contender.name() + " made a wrong decision.");
    }
  }

  private int randomCaller() {
    return ThreadLocalRandom.current().nextInt(workload.callers());
  }

  private void count(BenchmarkContender contender, long decisions) {
    (exhausted ? denied : allowed).merge(contender, decisions, Long::sum);
  }
}
