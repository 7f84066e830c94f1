package dev.ratectl.shell.compare.report;

import java.util.List;

/** An axis of milliseconds from one power of ten to another, which holds every timing. */
record LogScale(int lowest, int highest) {
  private static final double MICROSECOND = 0.001;

  /** It starts well below the quickest, so that even that has a bar. */
  static LogScale around(List<Timing> timings) {
    double least = timings.stream().mapToDouble(row -> row.latency().p50()).min().orElseThrow();
    double most = timings.stream().mapToDouble(row -> row.latency().p99()).max().orElseThrow();
    return new LogScale((int) Math.floor(log(least) - 0.2), (int) Math.ceil(log(most)));
  }

  /** From 0 to 1. */
  double position(double millis) {
    return (log(millis) - lowest) / (highest - lowest);
  }

  private static double log(double millis) {
    return Math.log10(Math.max(MICROSECOND, millis));
  }
}
