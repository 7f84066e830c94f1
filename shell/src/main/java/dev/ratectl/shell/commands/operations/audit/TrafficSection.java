package dev.ratectl.shell.commands.operations.audit;

import static dev.ratectl.shell.commands.operations.audit.AuditFormat.time;
import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.number;

import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.shell.commands.operations.audit.PlaneTraffic.Caller;
import dev.ratectl.shell.commands.operations.audit.PlaneTraffic.Period;
import dev.ratectl.shell.framework.output.MarkdownSyntax;
import dev.ratectl.shell.report.ReportFormat;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The part of the report that shows one plane's traffic and top callers. */
final class TrafficSection {
  private static final int MAX_ROWS = 48;
  private static final int BAR_WIDTH = 16;

  private final PlaneTraffic traffic;
  private final List<TimelineEvent> events;
  private final boolean countsDenials;

  private TrafficSection(PlaneTraffic traffic, PlaneHistory history) {
    this.traffic = traffic;
    events = history.timeline().events();
    countsDenials = traffic.plane().equals(TimelineEvent.WEB2);
  }

  /** Returns the section's blocks of Markdown. */
  static List<String> render(PlaneTraffic traffic, PlaneHistory history) {
    return new TrafficSection(traffic, history).render();
  }

  private List<String> render() {
    List<String> blocks = new ArrayList<>();
    blocks.add(countsDenials ? "## Web2 traffic" : "## Traffic on chain");
    List<Period> periods = traffic.periods();
    if (periods.isEmpty()) {
      blocks.add("It could not be read. See [Gaps](#gaps).");
      return blocks;
    }
    Period total = periods.stream().reduce(Period::plus).orElseThrow();
    blocks.add(summarise(total));
    if (total.requests() > 0) {
      blocks.add(periodTable(withoutIdleEnds(periods)));
    }
    if (!traffic.callers().isEmpty()) {
      blocks.add(countsDenials ? "### Top Web2 callers" : "### Top callers on chain");
      blocks.add(callerTable());
    }
    if (!traffic.notes().isEmpty()) {
      blocks.add(String.join(" ", traffic.notes()));
    }
    return blocks;
  }

  private String summarise(Period total) {
    List<Period> periods = traffic.periods();
    String range =
        "In the %s from %s"
            .formatted(
                AuditFormat.duration(traffic.step().multipliedBy(periods.size())),
                time(total.start()));
    String partial = total.whole() ? "" : " Not all of that time was read. See [Gaps](#gaps).";
    if (total.requests() == 0) {
      return range + ", no request was counted." + partial;
    }
    String requests = count(total.requests(), "request");
    String outcome =
        countsDenials
            ? "the Web2 plane received %s: %s allowed and %s denied"
                .formatted(requests, number(total.allowed()), number(total.denied()))
            : "the chain allowed " + (total.whole() ? "" : "at least ") + requests;
    Period peak = Collections.max(periods, Comparator.comparingLong(Period::requests));
    return "%s, %s. The busiest %s began at %s, and had %s.%s"
        .formatted(
            range,
            outcome,
            traffic.step().toHours() < 1 ? "minute" : "hour",
            time(peak.start()),
            number(peak.requests()),
            partial);
  }

  /** Keeps one quiet period at each end, which shows where the traffic began and ended. */
  private List<Period> withoutIdleEnds(List<Period> periods) {
    int first = 0;
    int last = periods.size() - 1;
    while (first < last && isIdle(periods.get(first)) && isIdle(periods.get(first + 1))) {
      first++;
    }
    while (last > first && isIdle(periods.get(last)) && isIdle(periods.get(last - 1))) {
      last--;
    }
    return periods.subList(first, last + 1);
  }

  private boolean isIdle(Period period) {
    return period.requests() == 0 && actionsIn(period.start(), traffic.step()).isEmpty();
  }

  private String periodTable(List<Period> periods) {
    int perRow = (periods.size() + MAX_ROWS - 1) / MAX_ROWS;
    Duration step = traffic.step().multipliedBy(perRow);
    List<Period> merged = new ArrayList<>();
    for (int index = 0; index < periods.size(); index += perRow) {
      List<Period> part = periods.subList(index, Math.min(index + perRow, periods.size()));
      merged.add(part.stream().reduce(Period::plus).orElseThrow());
    }
    double peak = merged.stream().mapToLong(Period::requests).max().orElseThrow();
    List<List<String>> rows = new ArrayList<>();
    for (Period period : merged) {
      rows.add(
          columns(
              time(period.start()),
              describeAllowed(period),
              number(period.denied()),
              ReportFormat.bar(period.requests() / peak, BAR_WIDTH),
              actionsIn(period.start(), step)));
    }
    String from = "From (" + AuditFormat.duration(step) + " each)";
    return MarkdownSyntax.table(columns(from, "Allowed", "Denied", "Traffic", "Changes"), rows);
  }

  private static String describeAllowed(Period period) {
    if (period.whole()) {
      return number(period.allowed());
    }
    return period.allowed() == 0 ? "not read" : "at least " + number(period.allowed());
  }

  private String actionsIn(Instant start, Duration step) {
    Instant end = start.plus(step);
    return events.stream()
        .filter(event -> !event.time().isBefore(start) && event.time().isBefore(end))
        .map(TimelineEvent::action)
        .distinct()
        .collect(Collectors.joining(", "));
  }

  private String callerTable() {
    List<List<String>> rows = new ArrayList<>();
    for (Caller caller : traffic.callers()) {
      rows.add(
          columns(
              caller.kind() + " " + MarkdownSyntax.untrusted(caller.name()),
              number(caller.requests()),
              number(caller.denied()),
              String.format(Locale.ROOT, "%.1f%%", 100 * caller.share())));
    }
    return MarkdownSyntax.table(columns("Caller", "Requests", "Denied", "Share"), rows);
  }

  /** Returns a row, without its count of denials if the plane has none. */
  private List<String> columns(String name, String requests, String denied, String... others) {
    List<String> row = new ArrayList<>(List.of(name, requests));
    if (countsDenials) {
      row.add(denied);
    }
    Collections.addAll(row, others);
    return row;
  }
}
