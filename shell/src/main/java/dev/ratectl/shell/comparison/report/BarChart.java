package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.report.ReportFormat.number;

import dev.ratectl.shell.comparison.model.Contender;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.report.ComparisonResult.Cost;
import java.util.ArrayList;
import java.util.List;

/**
 * One horizontal bar per row, drawn by {@code barChart.jte}.
 *
 * @param max the value that fills the whole width
 * @param limit where to draw a dashed line, or zero for none
 */
record BarChart(String caption, List<Bar> bars, long max, long limit) implements ReportBlock.Chart {

  /** A bar of length {@code value}, continued in a pale colour for {@code paleValue}. */
  record Bar(String label, String figure, boolean onChain, long value, long paleValue) {}

  /** The fraction of the width that a value takes. */
  double fraction(long value) {
    return (double) value / max;
  }

  static BarChart ofCosts(String subject, List<Cost> costs, ComparisonResult result) {
    long max = costs.stream().mapToLong(Cost::total).reduce(1, Math::max);
    List<Bar> bars = new ArrayList<>();
    // A sliver, so that the row does not look as if its bar were missing.
    bars.add(new Bar("Web2, excluding servers", "no fees", false, max / 300, 0));
    for (Cost cost : costs) {
      String total = result.amount(cost.total());
      bars.add(new Bar(cost.contender().title(), total, true, cost.fees(), cost.rent()));
    }
    return new BarChart(
        subject + " The solid part is fees, and the pale part is rent.", bars, max, 0);
  }

  static BarChart ofWorstBursts(ModelledResult model) {
    long limit = model.limit().limit();
    long max = limit;
    List<Bar> bars = new ArrayList<>();
    for (ModelledResult.Outcome each : model.outcomes()) {
      String figure = number(each.worstBurst()) + " in " + model.limit().window();
      Contender contender = each.contender();
      bars.add(new Bar(contender.title(), figure, contender.isOnChain(), each.worstBurst(), 0));
      max = Math.max(max, each.worstBurst());
    }
    String caption = "Modelled. The worst burst, compared with the limit (the dashed line).";
    return new BarChart(caption, bars, max, limit);
  }
}
