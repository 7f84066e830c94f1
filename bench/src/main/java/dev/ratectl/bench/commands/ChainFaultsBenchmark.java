package dev.ratectl.bench.commands;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkTarget;
import dev.ratectl.chain.testing.AdminFaultRuns;
import dev.ratectl.chain.testing.AdminFaultRuns.Outcome;
import dev.ratectl.chain.testing.AdminFaultRuns.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Runs {@link AdminFaultRuns} with many seeds, and fails if any outcome was untrue. */
public final class ChainFaultsBenchmark {
  private static final int RUNS = 10_000;
  private static final int WORKERS = 32;

  private ChainFaultsBenchmark() {}

  public static BenchmarkResult measure() {
    List<Run> runs = AdminFaultRuns.run(RUNS, WORKERS);
    List<Run> untrue = runs.stream().filter(run -> !run.truthful()).toList();
    require(
        untrue.isEmpty(),
        untrue.size() + " outcomes were untrue: " + untrue.stream().limit(5).toList());
    List<BenchmarkMeasurement> measurements = new ArrayList<>();
    for (Outcome outcome : Outcome.values()) {
      String name = outcome.name().toLowerCase(Locale.ROOT).replace('_', ' ');
      measurements.add(count(name, runs, run -> run.outcome() == outcome));
    }
    measurements.add(count("a stale read showed the work as done", runs, Run::misled));
    return BenchmarkResult.of(
        measurements, BenchmarkTarget.atLeast(RUNS, "true outcomes", runs.size() - untrue.size()));
  }

  private static BenchmarkMeasurement count(String name, List<Run> runs, Predicate<Run> which) {
    return BenchmarkMeasurement.of(name, "runs", (double) runs.stream().filter(which).count());
  }
}
