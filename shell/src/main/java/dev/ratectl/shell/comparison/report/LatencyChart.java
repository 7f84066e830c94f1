package dev.ratectl.shell.comparison.report;

import dev.ratectl.shell.comparison.measure.LatencyPercentiles;
import dev.ratectl.shell.comparison.measure.MeasuredResult;
import java.util.ArrayList;
import java.util.List;

/**
 * Latencies on a logarithmic axis, drawn by {@code latencyChart.jte}. The latency table uses the
 * same rows and scale.
 *
 * @param minExponent the axis starts at ten to this power, in milliseconds
 * @param decades how many powers of ten the axis spans
 */
record LatencyChart(List<Row> rows, int minExponent, int decades) implements ReportBlock.Chart {
  private static final double MICROSECOND = 0.001;

  record Row(String label, boolean onChain, LatencyPercentiles latency) {}

  /** One row for each algorithm's allowed requests, and one for each plane's denials. */
  static LatencyChart of(MeasuredResult measured) {
    List<Row> rows = new ArrayList<>();
    measured
        .algorithms()
        .forEach(a -> rows.add(new Row(a.contender().title(), false, a.allowed())));
    if (measured.web2().denied() != null) {
      rows.add(new Row("Web2 denial", false, measured.web2().denied()));
    }
    rows.add(new Row(measured.limit().solana().title(), true, measured.solana().allowed()));
    if (measured.solana().denied() != null) {
      rows.add(new Row("Solana denial", true, measured.solana().denied()));
    }
    double min = rows.stream().mapToDouble(row -> row.latency().p50()).min().orElseThrow();
    double max = rows.stream().mapToDouble(row -> row.latency().p99()).max().orElseThrow();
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
  double position(double millis) {
    return (log(millis) - minExponent) / decades;
  }

  private static double log(double millis) {
    return Math.log10(Math.max(MICROSECOND, millis));
  }
}
