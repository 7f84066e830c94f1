package dev.ratectl.bench.figures;

import java.util.Collections;
import java.util.List;

/** One quantity, measured once in each round. */
public record BenchmarkMeasurement(String name, String unit, List<Double> rounds) {
  public static BenchmarkMeasurement of(String name, String unit, double value) {
    return new BenchmarkMeasurement(name, unit, List.of(value));
  }

  public double median() {
    List<Double> sorted = rounds.stream().sorted().toList();
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }

  public double lowest() {
    return Collections.min(rounds);
  }

  public double highest() {
    return Collections.max(rounds);
  }
}
