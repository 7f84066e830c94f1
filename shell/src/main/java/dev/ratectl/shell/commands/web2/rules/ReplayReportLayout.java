package dev.ratectl.shell.commands.web2.rules;

import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.number;
import static dev.ratectl.shell.report.ReportFormat.percent;

import dev.ratectl.rules.replay.LogSummary;
import dev.ratectl.rules.replay.ReplayResult;
import dev.ratectl.rules.replay.ReplayResult.CallerCount;
import dev.ratectl.rules.replay.ReplayResult.RuleCount;
import dev.ratectl.rules.replay.ReplayResult.Shift;
import dev.ratectl.shell.report.LogWarnings;
import dev.ratectl.shell.report.ReportBlock;
import dev.ratectl.shell.report.ReportBlock.Heading;
import dev.ratectl.shell.report.ReportBlock.Paragraph;
import dev.ratectl.shell.report.ReportDocument;
import dev.ratectl.shell.report.ReportTable;
import dev.ratectl.shell.report.UntrustedText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lays out the report file of {@code rules replay}. In Markdown, the limits on rows, warnings and
 * the length of a name keep it within the 65,536 characters of a comment on GitHub.
 */
final class ReplayReportLayout {
  private static final int MAX_MARKDOWN_ROWS = 15;
  private static final int MAX_MARKDOWN_WARNINGS = 10;
  private static final int MAX_HTML_ROWS = 1000;
  private static final int MAX_NAME_LENGTH = 100;
  private static final int MAX_CHARTED_RULES = 8;
  private static final String OTHER_LAYER = "Denied by another layer";
  private static final String OVER_TIME = "Over time";

  /**
   * The names of what was replayed.
   *
   * @param baseline null if there was nothing to compare with
   * @param warnings those that came up while the rules were read
   */
  record Sources(String log, String rules, @Nullable String baseline, List<String> warnings) {}

  private final List<ReportBlock> body = new ArrayList<>();
  private final ReplayResult result;
  private final ReplayTimeline timeline;
  private final ReplayCharts charts;
  private final ReplayTimelineText timelineText;
  private final boolean isHtml;
  private final int maxRows;

  private ReplayReportLayout(ReplayResult result, ReplayTimeline timeline, boolean isHtml) {
    this.result = result;
    this.timeline = timeline;
    this.charts = new ReplayCharts(timeline.steps(), result.log());
    this.timelineText = new ReplayTimelineText(timeline.steps());
    this.isHtml = isHtml;
    this.maxRows = isHtml ? MAX_HTML_ROWS : MAX_MARKDOWN_ROWS;
  }

  /** Builds the report, with charts for a web page and lines of text bars for Markdown. */
  static ReportDocument of(
      ReplayResult result, ReplayTimeline timeline, Sources sources, boolean isHtml) {
    ReplayReportLayout layout = new ReplayReportLayout(result, timeline, isHtml);
    Shift shift = result.shift();
    if (shift != null && shift.newlyDenied() + shift.newlyAllowed() > 0) {
      layout.addChange(shift);
    }
    layout.addTimeline();
    layout.addRules();
    if (result.denied() > 0) {
      layout.body.add(new Heading("Denials by caller"));
      layout.addCallers("Most denied", result.mostDenied(), result.denied());
    }
    return new ReportDocument(layout.verdict(), layout.summary(sources), layout.body);
  }

  private String verdict() {
    long requests = result.log().requests();
    String all = count(requests, "request");
    Shift shift = result.shift();
    if (shift == null) {
      return result.denied() == 0
          ? "These rules would deny none of " + all
          : "These rules would deny %s of %s (%s)"
              .formatted(number(result.denied()), all, percent(result.denied(), requests));
    }
    return shift.newlyDenied() + shift.newlyAllowed() == 0
        ? "This change would make no difference to " + all
        : "This change would newly deny %s of %s, and newly allow %s"
            .formatted(numberOrNone(shift.newlyDenied()), all, numberOrNone(shift.newlyAllowed()));
  }

  private List<ReportBlock> summary(Sources sources) {
    LogSummary log = result.log();
    String baseline = sources.baseline();
    List<ReportBlock> blocks = new ArrayList<>();
    blocks.add(
        new ReportBlock.Subject(
            List.of(
                "A replay of ",
                name(sources.log()),
                " (format: ",
                name(log.formats()),
                ") through ",
                name(sources.rules()),
                baseline == null ? "" : List.of(", compared with ", name(baseline)),
                ". " + timelineText.range(log))));
    Shift shift = result.shift();
    if (shift != null) {
      long before = result.denied() - shift.newlyDenied() + shift.newlyAllowed();
      blocks.add(
          new ReportBlock.Verdict(
              "Denied before the change: %s (%s). After it: %s (%s)."
                  .formatted(
                      number(before),
                      percent(before, log.requests()),
                      number(result.denied()),
                      percent(result.denied(), log.requests()))));
    }
    List<ReportBlock.Warning> warnings = new ArrayList<>(LogWarnings.of(log, result.warnings()));
    sources.warnings().forEach(warning -> warnings.add(new ReportBlock.Warning(warning)));
    int shown = isHtml ? warnings.size() : MAX_MARKDOWN_WARNINGS;
    warnings.stream().limit(shown).forEach(blocks::add);
    if (warnings.size() > shown) {
      blocks.add(
          new Paragraph(
              "The command printed " + count(warnings.size() - shown, "more warning") + "."));
    }
    return blocks;
  }

  private void addChange(Shift shift) {
    if (isHtml) {
      body.add(charts.change());
    }
    if (shift.newlyDenied() > 0) {
      body.add(new Heading("Newly denied"));
      addRuleCounts("Now denied by", timeline.newlyDeniedByRule(), shift.newlyDenied());
      addCallers("Caller", shift.mostNewlyDenied(), shift.newlyDenied());
    }
    if (shift.newlyAllowed() > 0) {
      body.add(new Heading("Newly allowed"));
      addRuleCounts("Was denied by", timeline.newlyAllowedByRule(), shift.newlyAllowed());
      addCallers("Caller", shift.mostNewlyAllowed(), shift.newlyAllowed());
    }
  }

  private void addTimeline() {
    if (!isHtml && result.denied() == 0) {
      return;
    }
    body.add(new Heading("Denials over time"));
    if (isHtml) {
      body.add(charts.traffic());
    }
    if (result.denied() > 0) {
      body.addAll(isHtml ? List.of(timelineText.peak()) : timelineText.denials());
    }
  }

  private void addRules() {
    body.add(new Heading("Denials by rule"));
    // Shadow rules must not push a rule that really denies out of the table.
    Comparator<RuleCount> order =
        Comparator.comparingLong((RuleCount count) -> count.shadow() ? 0 : count.denied())
            .thenComparingLong(RuleCount::denied)
            .thenComparingLong(RuleCount::allowed)
            .reversed();
    List<Map.Entry<String, RuleCount>> rules =
        result.rules().entrySet().stream().sorted(Map.Entry.comparingByValue(order)).toList();
    List<String> denying =
        rules.stream()
            .map(Map.Entry::getKey)
            .filter(rule -> timeline.steps().total(rule) > 0)
            .limit(MAX_CHARTED_RULES)
            .toList();
    if (isHtml && denying.size() > 1) {
      body.add(charts.denialsByRule(denying));
    }
    ReportTable table =
        ReportTable.ofFigures("Rule", "Allowed", "Denied", "Share denied", OTHER_LAYER, OVER_TIME);
    for (Map.Entry<String, RuleCount> entry : first(rules)) {
      String rule = entry.getKey();
      RuleCount count = entry.getValue();
      String notes = ReplayReport.notes(count, result.unmatchable().get(rule));
      table.row(
          notes.isEmpty() ? name(rule) : List.of(name(rule), " (", name(notes), ")"),
          number(count.allowed()),
          number(count.denied()),
          percent(count.denied(), count.matched()),
          number(count.deniedByOtherLayer()),
          timelineText.ruleSparkline(rule));
    }
    boolean layered = rules.stream().anyMatch(rule -> rule.getValue().layer() != null);
    if (!layered) {
      table.removeColumn(table.titles().indexOf(OTHER_LAYER));
    }
    if (isHtml) {
      table.removeColumn(table.titles().indexOf(OVER_TIME));
    }
    addTable(table, rules.size());
    if (!isHtml && !denying.isEmpty()) {
      body.add(timelineText.ruleSparklineCaption());
    }
    if (layered) {
      body.add(
          new Paragraph(
              "An allowed request counts for its rule in every layer, and a denied one only for the rule that denied it."));
    }
    if (rules.stream().anyMatch(rule -> rule.getValue().shadow())) {
      body.add(
          new Paragraph(
              "A shadow rule denies nothing. Its figures are what it would have done, and are in no total."));
    }
  }

  private void addRuleCounts(String title, Map<String, Long> counts, long total) {
    List<Map.Entry<String, Long>> rules =
        counts.entrySet().stream()
            .sorted(
                Map.Entry.<String, Long>comparingByValue()
                    .reversed()
                    .thenComparing(Map.Entry::getKey))
            .toList();
    ReportTable table = ReportTable.ofFigures(title, "Requests", "Share");
    first(rules)
        .forEach(
            rule ->
                table.row(
                    name(rule.getKey()), number(rule.getValue()), percent(rule.getValue(), total)));
    addTable(table, rules.size());
  }

  private void addCallers(String title, List<CallerCount> callers, long total) {
    ReportTable table = ReportTable.ofFigures(title, "Requests", "Share");
    long others = total;
    for (CallerCount each : first(callers)) {
      table.row(
          name(each.caller().toString()), number(each.requests()), percent(each.requests(), total));
      others -= each.requests();
    }
    body.add(others == 0 ? table : table.row("All others", number(others), percent(others, total)));
  }

  private void addTable(ReportTable table, int rules) {
    body.add(table);
    if (rules > maxRows) {
      body.add(new Paragraph("The table leaves out " + count(rules - maxRows, "more rule") + "."));
    }
  }

  private <T> List<T> first(List<T> rows) {
    return rows.subList(0, Math.min(maxRows, rows.size()));
  }

  private static UntrustedText name(String text) {
    return UntrustedText.shortened(text, MAX_NAME_LENGTH);
  }

  private static String numberOrNone(long count) {
    return count == 0 ? "none" : number(count);
  }
}
