package dev.ratectl.bench.decisions;

import static dev.ratectl.bench.figures.Checks.requireEqual;

import dev.ratectl.bench.figures.Figure;
import dev.ratectl.bench.figures.Rounds;
import dev.ratectl.bench.lab.Crowd;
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
final class Field implements AutoCloseable {
  private final Workload workload;
  private final List<? extends Contender> contenders;
  private final Map<Contender, Long> allowed = new HashMap<>();
  private final Map<Contender, Long> denied = new HashMap<>();
  private boolean exhausted;

  Field(Workload workload, List<? extends Contender> contenders) {
    this.workload = workload;
    this.contenders = contenders;
  }

  /**
   * Consumes this many requests for every caller. If that reaches the limit, every later decision
   * must be a denial.
   */
  void spend(long each) {
    for (Contender contender : contenders) {
      for (int i = 0; i < each * workload.callers(); i++) {
        ask(contender, i % workload.callers());
      }
      count(contender, each * workload.callers());
    }
    exhausted = each == workload.limit();
  }

  List<Figure> throughput(Rounds rounds, Duration each) {
    // The JIT compiler gets little CPU time beside 64 busy threads, so warm up with one thread
    // first.
    contenders.forEach(contender -> medianMicros(contender, each));
    return rounds.alternate(
        contenders,
        Contender::name,
        "decisions/s",
        contender -> {
          Crowd.Work work = Crowd.during(each, thread -> ask(contender, anyCaller()));
          count(contender, work.calls());
          return work.perSecond();
        });
  }

  List<Figure> latency(Rounds rounds, Duration each) {
    return rounds.alternate(contenders, Contender::name, "us", one -> medianMicros(one, each));
  }

  void audit() {
    for (Contender contender : contenders) {
      long spent = IntStream.range(0, workload.callers()).mapToLong(contender::spent).sum();
      requireEqual(
          "What " + contender.name() + " spent", spent, allowed.getOrDefault(contender, 0L));
      contender.requireDenials(denied.getOrDefault(contender, 0L));
    }
  }

  @Override
  public void close() {
    contenders.forEach(Contender::close);
  }

  private double medianMicros(Contender contender, Duration time) {
    DoubleStream.Builder micros = DoubleStream.builder();
    long end = System.nanoTime() + time.toNanos();
    for (long start; (start = System.nanoTime()) - end < 0; ) {
      ask(contender, anyCaller());
      micros.add((System.nanoTime() - start) / 1e3);
    }
    double[] sorted = micros.build().sorted().toArray();
    count(contender, sorted.length);
    return sorted[sorted.length / 2];
  }

  private void ask(Contender contender, int caller) {
    if (contender.allows(caller) == exhausted) {
      throw new IllegalStateException(contender.name() + " made a wrong decision.");
    }
  }

  private int anyCaller() {
    return ThreadLocalRandom.current().nextInt(workload.callers());
  }

  private void count(Contender contender, long decisions) {
    (exhausted ? denied : allowed).merge(contender, decisions, Long::sum);
  }
}
