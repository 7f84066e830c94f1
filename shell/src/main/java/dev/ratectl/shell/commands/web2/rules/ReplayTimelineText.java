package dev.ratectl.shell.commands.web2.rules;

import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.number;
import static dev.ratectl.shell.report.ReportFormat.period;
import static dev.ratectl.shell.report.ReportFormat.sparkline;
import static dev.ratectl.shell.report.ReportFormat.stepsPerMark;
import static dev.ratectl.shell.report.ReportFormat.sumsOf;
import static dev.ratectl.shell.report.ReportFormat.time;

import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.shell.commands.web2.rules.ReplayTimeline.Total;
import dev.ratectl.shell.report.DecisionTimeline;
import dev.ratectl.shell.report.ReportBlock.Paragraph;
import java.util.Collections;
import java.util.List;

/** Puts a replay's timeline into sentences and sparklines. */
record ReplayTimelineText(DecisionTimeline<Object> steps) {
  private static final int WIDTH = 60;
  private static final int RULE_WIDTH = 20;

  String range(LogSummary log) {
    String from = time(log.from(), steps.step());
    String to = time(log.to(), steps.step());
    return from.equals(to)
        ? "Every request is at " + from + " UTC."
        : "The requests run from " + from + " to " + to + " UTC.";
  }

  /** The sparkline of all denials, between its caption and a sentence on its tallest mark. */
  List<Paragraph> denials() {
    int perMark = perMark(WIDTH);
    return List.of(
        new Paragraph("Each mark shows the denials in " + length(perMark) + ", and ▁ means none."),
        new Paragraph(sparkline(steps.counts(Total.DENIED), WIDTH)),
        peak(perMark));
  }

  /** Describes the step with the most denials. There must be a denial. */
  Paragraph peak() {
    return peak(1);
  }

  private Paragraph peak(int perMark) {
    List<Long> denied = sumsOf(steps.counts(Total.DENIED), perMark);
    long most = Collections.max(denied);
    int worst = denied.indexOf(most);
    String period = period(steps.step().multipliedBy(perMark));
    String when =
        "in the %s after %s UTC."
            .formatted(period, time(steps.startOf(worst * perMark), steps.step()));
    if (most > 1) {
      String requests = count(sumsOf(steps.requests(), perMark).get(worst), "request");
      return new Paragraph("Denials peak at %s of %s, %s".formatted(number(most), requests, when));
    }
    return new Paragraph(
        steps.total(Total.DENIED) == 1
            ? "The only denial is " + when
            : "There is at most one denial per " + period + ". The first is " + when);
  }

  /** Empty if the rule denies nothing. */
  String ruleSparkline(String rule) {
    return steps.total(rule) == 0 ? "" : sparkline(steps.counts(rule), RULE_WIDTH);
  }

  Paragraph ruleSparklineCaption() {
    return new Paragraph(
        "In the last column, each mark shows "
            + length(perMark(RULE_WIDTH))
            + ". Each rule has its own scale, so heights cannot be compared between rows.");
  }

  private int perMark(int width) {
    return stepsPerMark(steps.requests().size(), width);
  }

  /** Such as {@code 1 hour} or {@code 2 hours}. */
  private String length(int stepCount) {
    String period = period(steps.step().multipliedBy(stepCount));
    return Character.isDigit(period.charAt(0)) ? period : "1 " + period;
  }
}
