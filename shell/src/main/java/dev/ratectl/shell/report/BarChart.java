package dev.ratectl.shell.report;

import java.util.List;

/**
 * One horizontal bar per row, drawn by {@code barChart.jte}.
 *
 * @param max the value that fills the whole width
 * @param limit where to draw a dashed line, or zero for none
 */
public record BarChart(String caption, List<Bar> bars, long max, long limit)
    implements ReportBlock.Chart {

  /** A bar of length {@code value}, continued in a pale colour for {@code paleValue}. */
  public record Bar(String label, String figure, boolean onChain, long value, long paleValue) {}

  /** The fraction of the width that a value takes. */
  double fraction(long value) {
    return (double) value / max;
  }
}
