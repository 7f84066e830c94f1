package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.rules.timeline.EventRuns;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.shell.report.ReportFormat;
import java.time.Duration;
import java.util.List;

/** One event, or the many that one command made when it blocked or unblocked a list of callers. */
record EventGroup(List<TimelineEvent> events) {
  private static final int EXAMPLES = 2;

  static List<EventGroup> of(List<TimelineEvent> oldestFirst) {
    return EventRuns.of(oldestFirst).stream().map(EventGroup::new).toList();
  }

  TimelineEvent first() {
    return events.get(0);
  }

  boolean isBulk() {
    return events.size() > 1;
  }

  /** Such as {@code 2,000 wallets}. */
  String count() {
    String noun = first().plane().equals(TimelineEvent.CHAIN) ? "wallet" : "caller";
    return ReportFormat.count(
        events.stream().map(TimelineEvent::describeSubject).distinct().count(), noun);
  }

  List<String> examples() {
    return events.stream().map(TimelineEvent::subject).distinct().limit(EXAMPLES).toList();
  }

  /** Like {@link #examples}, in a form that can be pasted into another command. */
  List<String> printedExamples() {
    return events.stream().map(AuditFormat::subject).distinct().limit(EXAMPLES).toList();
  }

  /** Such as {@code within 40s}. */
  String span() {
    Duration taken = Duration.between(first().time(), events.get(events.size() - 1).time());
    return "within " + AuditFormat.duration(taken.plusSeconds(1));
  }
}
