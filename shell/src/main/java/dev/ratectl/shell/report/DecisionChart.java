package dev.ratectl.shell.report;

import java.util.List;

/**
 * Allowed and denied requests over time, as strips of columns on one scale. It is drawn by {@code
 * decisionChart.jte}.
 *
 * @param stripHeight in pixels
 * @param from the label at the start of the axis
 */
public record DecisionChart(
    String caption, List<Strip> strips, int stripHeight, String from, String to)
    implements ReportBlock.Chart {

  /**
   * One row of the chart.
   *
   * @param label any text, because only the web page shows it
   * @param figure the total that is shown opposite the label
   */
  public record Strip(String label, String figure, List<Column> columns) {}

  /** A grey part for the allowed requests, on top of a red part for the denied ones. */
  public record Column(long allowed, long denied) {}

  /**
   * The height of a count. The busiest column fills the strip, and no count above zero vanishes.
   */
  double pixels(long count, long busiest) {
    return count == 0 ? 0 : Math.max(1, (double) count * stripHeight / busiest);
  }

  long busiest() {
    return strips.stream()
        .flatMap(strip -> strip.columns().stream())
        .mapToLong(column -> column.allowed() + column.denied())
        .reduce(1, Math::max);
  }
}
