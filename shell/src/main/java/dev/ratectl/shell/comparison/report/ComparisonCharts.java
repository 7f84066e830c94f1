package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.model.ModelledResult.RULE_FILE_TITLE;
import static dev.ratectl.shell.report.ReportFormat.number;
import static dev.ratectl.shell.report.ReportFormat.period;
import static dev.ratectl.shell.report.ReportFormat.time;

import dev.ratectl.shell.comparison.measure.LatencyPercentiles;
import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.measure.MeasuredResult.PairedRequest;
import dev.ratectl.shell.comparison.model.Contender;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.report.ComparisonResult.Cost;
import dev.ratectl.shell.report.BarChart;
import dev.ratectl.shell.report.BarChart.Bar;
import dev.ratectl.shell.report.DecisionChart;
import dev.ratectl.shell.report.DecisionChart.Column;
import dev.ratectl.shell.report.DecisionChart.Strip;
import dev.ratectl.shell.report.LatencyChart;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Builds the charts of a comparison. */
final class ComparisonCharts {
  private static final int MAX_COLUMNS = 100;

  private ComparisonCharts() {}

  /** One row for each algorithm's allowed requests, and one for each plane's denials. */
  static LatencyChart latency(MeasuredResult measured) {
    List<LatencyChart.Row> rows = new ArrayList<>();
    measured.algorithms().forEach(a -> rows.add(row(a.contender().title(), false, a.allowed())));
    if (measured.web2().denied() != null) {
      rows.add(row("Web2 denial", false, measured.web2().denied()));
    }
    rows.add(row(measured.limit().solana().title(), true, measured.solana().allowed()));
    if (measured.solana().denied() != null) {
      rows.add(row("Solana denial", true, measured.solana().denied()));
    }
    return LatencyChart.of(rows);
  }

  static BarChart costs(String subject, List<Cost> costs, ComparisonResult result) {
    long max = costs.stream().mapToLong(Cost::total).reduce(1, Math::max);
    List<Bar> bars = new ArrayList<>();
    // A sliver, so that the row does not look as if its bar were missing.
    bars.add(new Bar("Web2, excluding servers", "no fees", false, max / 300, 0));
    // A month's rent is an upper bound, because a returning caller pays none.
    String bound = result.hasMonthlyCosts() ? "up to " : "";
    for (Cost cost : costs) {
      String total = bound + result.amount(cost.total());
      bars.add(new Bar(cost.contender().title(), total, true, cost.fees(), cost.rent()));
    }
    return new BarChart(
        subject + " The solid part is fees, and the pale part is rent.", bars, max, 0);
  }

  static BarChart worstBursts(ModelledResult model) {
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

  static DecisionChart decisions(ModelledResult model) {
    String caption =
        "Modelled. Requests per %s in the log: grey ones are allowed, and red ones denied."
            .formatted(period(model.timeline().step()));
    List<Strip> strips = new ArrayList<>();
    if (model.ruleFile() != null) {
      strips.add(model.timeline().strip(RULE_FILE_TITLE, RULE_FILE_TITLE));
    }
    for (ModelledResult.Outcome each : model.outcomes()) {
      String title = each.contender().title();
      strips.add(model.timeline().strip(title, title));
    }
    return new DecisionChart(
        caption,
        strips,
        48,
        time(model.log().from(), model.timeline().step()),
        time(model.log().to(), model.timeline().step()) + " UTC");
  }

  static DecisionChart decisions(MeasuredResult measured) {
    List<PairedRequest> sent = measured.requests();
    return new DecisionChart(
        "Measured. Requests in the order sent: grey ones were allowed, and red ones denied.",
        List.of(
            strip(measured.limit().web2(), sent, PairedRequest::web2Allowed),
            strip(measured.limit().solana(), sent, PairedRequest::solanaAllowed)),
        18,
        "request 1",
        "request " + number(sent.size()));
  }

  private static Strip strip(
      Contender contender, List<PairedRequest> sent, Predicate<PairedRequest> isAllowed) {
    int perColumn = (sent.size() + MAX_COLUMNS - 1) / MAX_COLUMNS;
    List<Column> columns = new ArrayList<>();
    for (int first = 0; first < sent.size(); first += perColumn) {
      List<PairedRequest> column = sent.subList(first, Math.min(first + perColumn, sent.size()));
      long allowed = column.stream().filter(isAllowed).count();
      columns.add(new Column(allowed, column.size() - allowed));
    }
    long denied = columns.stream().mapToLong(Column::denied).sum();
    return new Strip(contender.title(), number(denied) + " denied", columns);
  }

  private static LatencyChart.Row row(String label, boolean onChain, LatencyPercentiles latency) {
    return new LatencyChart.Row(label, onChain, latency.p50(), latency.p99(), latency.samples());
  }
}
