package dev.ratectl.shell.compare.measure;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Percentiles in milliseconds, by nearest rank: each is a time that was really seen.
 *
 * @param samples how many requests stand behind them. Below 100, p99 is simply the slowest.
 */
public record Latency(double p50, double p99, int samples) {

  /** Nothing, when there is no sample. */
  static @Nullable Latency of(List<Duration> times) {
    if (times.isEmpty()) {
      return null;
    }
    List<Long> micros = times.stream().map(time -> time.toNanos() / 1000).toList();
    return new Latency(rank(micros, 50) / 1000.0, rank(micros, 99) / 1000.0, times.size());
  }

  /** The least value that this share of all values do not exceed. */
  static long rank(List<Long> values, int percent) {
    return values.stream().sorted().toList().get((values.size() * percent + 99) / 100 - 1);
  }
}
