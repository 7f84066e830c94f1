package dev.ratectl.bench.figures;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one benchmark.
 *
 * @param ratio ratectl's figure divided by the one that it is compared with; null without a
 *     comparison
 * @param peer the strongest peer of the run, if the ratio is against it
 */
public record BenchmarkResult(
    List<BenchmarkMeasurement> measurements,
    @Nullable Double ratio,
    @Nullable String peer,
    List<BenchmarkTarget> targets) {
  /** A comparison, whose ratio is the value of the first target. */
  public static BenchmarkResult comparing(
      List<BenchmarkMeasurement> measurements, BenchmarkTarget... targets) {
    return new BenchmarkResult(measurements, targets[0].value(), null, List.of(targets));
  }

  public static BenchmarkResult of(
      List<BenchmarkMeasurement> measurements, BenchmarkTarget... targets) {
    return new BenchmarkResult(measurements, null, null, List.of(targets));
  }
}
