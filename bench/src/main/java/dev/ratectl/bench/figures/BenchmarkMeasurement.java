package dev.ratectl.bench.figures;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** One quantity, measured once in each round. */
public record BenchmarkMeasurement(String name, String unit, List<Double> rounds) {
  public static BenchmarkMeasurement of(String name, String unit, double value) {
    return new BenchmarkMeasurement(name, unit, List.of(value));
  }

  public double median() {
    List<Double> sorted = rounds.stream().sorted().toList();
    return (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2;
  }

  /**
   * Returns the median of the ratios of the same round. Unlike a ratio of medians, it does not
   * depend on how the machine's speed changed between rounds.
   */
  public double ratioTo(BenchmarkMeasurement other) {
    List<Double> ratios =
        IntStream.range(0, rounds.size())
            .mapToObj(round -> rounds.get(round) / other.rounds.get(round))
            .toList();
    return new BenchmarkMeasurement(name, "times", ratios).median();
  }

  public double lowest() {
    return Collections.min(rounds);
  }

  public double highest() {
    return Collections.max(rounds);
  }
}
