package dev.ratectl.bench.decisions;

import static dev.ratectl.bench.figures.BenchmarkChecks.requireEqual;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.lab.LoadThreads;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Runs several contenders under one workload. Every decision is checked, and so are the counts in
 * Redis at the end.
 */
final class ContenderGroup implements AutoCloseable {
  private final DecisionWorkload workload;
  private final List<? extends BenchmarkContender> contenders;
  private final Map<BenchmarkContender, Long> allowed = new HashMap<>();
  private final Map<BenchmarkContender, Long> denied = new HashMap<>();
  private boolean exhausted;

  ContenderGroup(DecisionWorkload workload, List<? extends BenchmarkContender> contenders) {
    this.workload = workload;
    this.contenders = contenders;
  }

  /**
   * Consumes this many requests for every caller. If that reaches the limit, every later decision
   * must be a denial.
   */
  void consume(long each) {
    for (BenchmarkContender contender : contenders) {
      for (int i = 0; i < each * workload.callers(); i++) {
        decideAndCheck(contender, i % workload.callers());
      }
      count(contender, each * workload.callers());
    }
    exhausted = each == workload.limit();
  }

  List<BenchmarkMeasurement> throughput(BenchmarkRounds rounds, Duration each) {
    // The JIT compiler gets little CPU time beside 64 busy threads, so warm up with one thread
    // first.
    contenders.forEach(contender -> medianMicros(contender, each));
    return rounds.alternate(
        contenders,
        BenchmarkContender::name,
        "decisions/s",
        contender -> {
          LoadThreads.Totals totals =
              LoadThreads.runFor(each, thread -> decideAndCheck(contender, randomCaller()));
          count(contender, totals.calls());
          return totals.perSecond();
        });
  }

  List<BenchmarkMeasurement> latency(BenchmarkRounds rounds, Duration each) {
    return rounds.alternate(
        contenders, BenchmarkContender::name, "us", one -> medianMicros(one, each));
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

  private double medianMicros(BenchmarkContender contender, Duration time) {
    DoubleStream.Builder micros = DoubleStream.builder();
    long end = System.nanoTime() + time.toNanos();
    for (long start; (start = System.nanoTime()) - end < 0; ) {
      decideAndCheck(contender, randomCaller());
      micros.add((System.nanoTime() - start) / 1e3);
    }
    double[] sorted = micros.build().sorted().toArray();
    count(contender, sorted.length);
    return sorted[sorted.length / 2];
  }

  private void decideAndCheck(BenchmarkContender contender, int caller) {
    if (contender.allows(caller) == exhausted) {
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
