package dev.ratectl.shell.commands.web2.rules;

import static dev.ratectl.shell.report.ReportFormat.number;
import static dev.ratectl.shell.report.ReportFormat.period;
import static dev.ratectl.shell.report.ReportFormat.time;

import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.shell.commands.web2.rules.ReplayTimeline.Total;
import dev.ratectl.shell.report.DecisionChart;
import dev.ratectl.shell.report.DecisionChart.Column;
import dev.ratectl.shell.report.DecisionChart.Strip;
import dev.ratectl.shell.report.DecisionTimeline;
import dev.ratectl.shell.report.UntrustedText;
import java.util.List;

/** Builds the charts of a replay's web page. */
record ReplayCharts(DecisionTimeline<Object> steps, LogSummary log) {
  /** What fits beside its total on a phone. */
  private static final int MAX_LABEL_LENGTH = 26;

  DecisionChart traffic() {
    return chart(
        "Requests per %s: grey ones are allowed, and red ones denied.",
        List.of(steps.strip("All requests", Total.DENIED)), 120);
  }

  DecisionChart change() {
    List<Column> allowed =
        steps.counts(Total.NEWLY_ALLOWED).stream().map(count -> new Column(count, 0)).toList();
    return chart(
        "Requests per %s that the change decides differently, on one scale.",
        List.of(
            denials("Newly denied", Total.NEWLY_DENIED, ""),
            new Strip("Newly allowed", number(steps.total(Total.NEWLY_ALLOWED)), allowed)),
        56);
  }

  DecisionChart denialsByRule(List<String> rules) {
    List<Strip> strips =
        rules.stream()
            .map(
                rule ->
                    denials(
                        UntrustedText.shortened(rule, MAX_LABEL_LENGTH).visible(), rule, " denied"))
            .toList();
    return chart("Denials per %s by the rules that deny most, on one scale.", strips, 40);
  }

  private Strip denials(String label, Object series, String unit) {
    List<Column> columns =
        steps.counts(series).stream().map(count -> new Column(0, count)).toList();
    return new Strip(label, number(steps.total(series)) + unit, columns);
  }

  private DecisionChart chart(String caption, List<Strip> strips, int height) {
    return new DecisionChart(
        caption.formatted(period(steps.step())),
        strips,
        height,
        time(log.from(), steps.step()),
        time(log.to(), steps.step()) + " UTC");
  }
}
