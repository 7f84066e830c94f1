package dev.ratectl.shell.commands.operations.audit;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What {@code audit} prints. */
record AuditResult(
    Instant since,
    List<TimelineEvent> events,
    List<String> gaps,
    @JsonIgnore List<String> pauses,
    @JsonIgnore Optional<CommandException> problem)
    implements CommandResult.ReadOnly {

  @Override
  public void describe(TextOutput text) {
    List<EventGroup> groups = EventGroup.of(events);
    if (groups.isEmpty()) {
      text.paragraph("No change was found since ", AuditFormat.time(since), ".");
    }
    groups.forEach(group -> describe(text, group));
    if (groups.stream().anyMatch(EventGroup::isBulk)) {
      text.blank().paragraph(Style.FAINT.of("Add -o json to list every caller."));
    }
    text.blank();
    pauses.forEach(text::paragraph);
    if (!gaps.isEmpty()) {
      text.blank().heading("Gaps");
      gaps.forEach(gap -> text.field("-", gap));
    }
  }

  /** Two short lines fit 80 columns, where a table with two wallets in a row would not. */
  private static void describe(TextOutput text, EventGroup group) {
    TimelineEvent event = group.first();
    String detail = event.detail() == null ? "" : " (" + event.detail() + ")";
    text.field(
        AuditFormat.time(event.time()) + "  " + event.plane(),
        styleOf(event).of(event.action()),
        subjectOf(group),
        detail);
    if (group.isBulk()) {
      text.field("", Style.FAINT.of("such as "), String.join(", ", group.printedExamples()));
    }
    text.field(
        "",
        Style.FAINT.of("by "),
        event.author(),
        event.reason() == null ? "" : ": " + event.reason());
  }

  private static List<String> subjectOf(EventGroup group) {
    TimelineEvent event = group.first();
    if (group.isBulk()) {
      return List.of(" ", group.count(), " ", group.span());
    }
    if (event.kind() != null) {
      return List.of(" ", event.kind(), " ", AuditFormat.subject(event));
    }
    return event.subject().equals(TimelineEvent.EVERYONE)
        ? List.of()
        : List.of(" ", event.subject());
  }

  private static Style styleOf(TimelineEvent event) {
    return switch (event.action()) {
      case TimelineEvent.PAUSE -> Style.BAD;
      case TimelineEvent.RESUME -> Style.GOOD;
      default -> Style.STRONG;
    };
  }
}
