package dev.ratectl.shell.commands.operations.audit;

import static dev.ratectl.shell.commands.operations.audit.AuditFormat.time;
import static dev.ratectl.shell.framework.output.MarkdownSyntax.untrusted;
import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.timeline.HistoryGap;
import dev.ratectl.rules.timeline.PauseSpan;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.shell.framework.output.MarkdownSyntax;
import dev.ratectl.shell.framework.output.SecretMasker;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Renders an audit as the start of a post-mortem, in GitHub's Markdown. */
final class AuditReport {
  private static final String NOT_ON_RECORD = "not on record";

  private final AuditTrail audit;
  private final StringJoiner markdown = new StringJoiner("\n\n", "", "\n");

  private AuditReport(AuditTrail audit) {
    this.audit = audit;
  }

  /**
   * Returns the whole file.
   *
   * @param traffic one for each plane of the audit, in the same order
   */
  static String render(
      AuditTrail audit, List<PlaneTraffic> traffic, List<HistoryGap> gaps, SecretMasker secrets) {
    AuditReport report = new AuditReport(audit);
    report.addSummary(gaps);
    report.addPauses();
    report.addTimeline();
    for (int index = 0; index < traffic.size(); index++) {
      TrafficSection.render(traffic.get(index), audit.planes().get(index))
          .forEach(report.markdown::add);
    }
    report.addGaps(gaps, secrets);
    report.addQuestions();
    return report.markdown.toString();
  }

  private void addSummary(List<HistoryGap> gaps) {
    markdown.add("# Incident report");
    markdown.add(
        "This covers %s to %s. All times are in UTC."
            .formatted(time(audit.since()), time(audit.now())));
    markdown.add(bullets(audit.describePauses()));
    if (gaps.stream().anyMatch(gap -> gap.cause() != null)) {
      markdown.add(
          "**This report is incomplete,** because a server could not be read. See [Gaps](#gaps).");
    } else if (!gaps.isEmpty()) {
      markdown.add("Read the [gaps](#gaps) before you conclude that something did not happen.");
    }
  }

  private void addPauses() {
    List<List<String>> rows = new ArrayList<>();
    for (PlaneHistory plane : audit.planes()) {
      for (PauseSpan pause : plane.pauses()) {
        TimelineEvent start = pause.start();
        rows.add(
            List.of(
                plane.plane(),
                timeOf(start),
                pause.holds() ? "still paused" : timeOf(pause.end()),
                PauseSummary.length(pause, audit.now())
                    .map(length -> AuditFormat.duration(length) + (pause.holds() ? " so far" : ""))
                    .orElse("unknown"),
                start == null ? "" : untrusted(start.author()),
                start == null ? "" : optional(start.reason())));
      }
    }
    if (!rows.isEmpty()) {
      markdown.add("## Pauses");
      markdown.add(
          MarkdownSyntax.table(
              List.of("Plane", "Paused", "Resumed", "Length", "Paused by", "Reason"), rows));
    }
  }

  private void addTimeline() {
    markdown.add("## Timeline");
    List<EventGroup> groups = EventGroup.of(audit.events());
    if (groups.isEmpty()) {
      markdown.add("No change was found.");
      return;
    }
    markdown.add(
        MarkdownSyntax.table(
            List.of("Time", "Plane", "Action", "Subject", "By", "Reason"),
            groups.stream().map(AuditReport::row).toList()));
    if (groups.stream().map(group -> group.first().plane()).distinct().count() > 1) {
      markdown.add(
          "The chain has its own clock, in whole seconds, so events on different planes that are a"
              + " second or two apart may be out of order.");
    }
    markdown.add("`ratectl audit -o json` lists every caller, and each transaction's signature.");
  }

  private static List<String> row(EventGroup group) {
    TimelineEvent event = group.first();
    return List.of(
        time(event.time()),
        event.plane(),
        "**" + event.action() + "**",
        subjectOf(group) + (event.detail() == null ? "" : ": " + untrusted(event.detail())),
        untrusted(event.author()),
        optional(event.reason()));
  }

  private static String subjectOf(EventGroup group) {
    TimelineEvent event = group.first();
    if (group.isBulk()) {
      return "%s %s, such as %s"
          .formatted(
              group.count(),
              group.span(),
              group.examples().stream().map(MarkdownSyntax::untrusted).collect(joining(" and ")));
    }
    // A subject that has no kind is ratectl's own words, such as "revision 7".
    return event.kind() == null ? event.subject() : event.kind() + " " + untrusted(event.subject());
  }

  private void addGaps(List<HistoryGap> gaps, SecretMasker secrets) {
    markdown.add("## Gaps");
    List<String> items = new ArrayList<>();
    for (HistoryGap gap : gaps) {
      String why = gap.why();
      // A backtick marks a command in ratectl's messages, and cannot be inside a code span.
      items.add(
          gap.text() + (why == null ? "" : " " + untrusted(secrets.mask(why).replace('`', '\''))));
    }
    markdown.add(items.isEmpty() ? "None. Both stores were read in full." : bullets(items));
  }

  private void addQuestions() {
    markdown.add("## To be written");
    markdown.add(
        bullets(
            List.of(
                "**Impact.** Who was affected by the attack, and who by the response?",
                "**Cause.** Why did the limits not hold?",
                "**Detection.** How was it noticed, and how long did that take?",
                "**Follow-up.** What will change, who will do it, and which blocks can be lifted?")));
  }

  private static String timeOf(@Nullable TimelineEvent event) {
    return event == null ? NOT_ON_RECORD : time(event.time());
  }

  private static String optional(@Nullable String text) {
    return text == null ? "" : untrusted(text);
  }

  private static String bullets(List<String> items) {
    return items.stream().map(item -> "- " + item).collect(joining("\n"));
  }
}
