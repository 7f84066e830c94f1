package dev.ratectl.shell.report;

import java.util.List;

/**
 * Latencies on a logarithmic axis, drawn by {@code latencyChart.jte}.
 *
 * @param minExponent the axis starts at ten to this power, in milliseconds
 * @param decades how many powers of ten the axis spans
 */
public record LatencyChart(List<Row> rows, int minExponent, int decades)
    implements ReportBlock.Chart {
  private static final double MICROSECOND = 0.001;

  /** The percentiles are in milliseconds. */
  public record Row(String label, boolean onChain, double p50, double p99, long samples) {}

  public static LatencyChart of(List<Row> rows) {
    double min = rows.stream().mapToDouble(Row::p50).min().orElseThrow();
    double max = rows.stream().mapToDouble(Row::p99).max().orElseThrow();
    // The axis starts well below the fastest median, so that even that one has a visible bar.
    int minExponent = (int) Math.floor(log(min) - 0.2);
    return new LatencyChart(rows, minExponent, (int) Math.ceil(log(max)) - minExponent);
  }

  @Override
  public String caption() {
    return "Measured. The dot is the median (p50), and the line ends at the 99th percentile"
        + " (p99). Each step of the scale is ten times the previous one.";
  }

  /** Where a latency lies on the axis, from 0 to 1. */
  public double position(double millis) {
    return (log(millis) - minExponent) / decades;
  }

  private static double log(double millis) {
    return Math.log10(Math.max(MICROSECOND, millis));
  }
}
