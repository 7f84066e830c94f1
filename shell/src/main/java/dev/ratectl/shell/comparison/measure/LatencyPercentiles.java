package dev.ratectl.shell.comparison.measure;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Nearest-rank percentiles in milliseconds, so each is a time that was really observed. The
 * components are JSON fields.
 *
 * @param samples the number of timed requests. With fewer than 100, p99 is simply the slowest.
 */
public record LatencyPercentiles(double p50, double p99, int samples) {

  /** Returns null if there are no samples. */
  static @Nullable LatencyPercentiles of(List<Duration> times) {
    if (times.isEmpty()) {
      return null;
    }
    List<Long> micros = times.stream().map(time -> time.toNanos() / 1000).toList();
    return new LatencyPercentiles(
        percentile(micros, 50) / 1000.0, percentile(micros, 99) / 1000.0, times.size());
  }

  /** The smallest value that at least {@code percent} per cent of the values do not exceed. */
  static long percentile(List<Long> values, int percent) {
    return values.stream().sorted().toList().get((values.size() * percent + 99) / 100 - 1);
  }
}
