package dev.ratectl.bench.figures;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one benchmark.
 *
 * @param ratio ratectl's median divided by the median that it is compared with; null without a
 *     comparison
 */
public record BenchmarkResult(
    List<BenchmarkMeasurement> measurements,
    @Nullable Double ratio,
    List<BenchmarkTarget> targets) {
  /** A comparison, whose ratio is the value of the first target. */
  public static BenchmarkResult comparing(
      List<BenchmarkMeasurement> measurements, BenchmarkTarget... targets) {
    return new BenchmarkResult(measurements, targets[0].value(), List.of(targets));
  }

  public static BenchmarkResult of(
      List<BenchmarkMeasurement> measurements, BenchmarkTarget... targets) {
    return new BenchmarkResult(measurements, null, List.of(targets));
  }
}
