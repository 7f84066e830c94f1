package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.rules.timeline.PauseSpan;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The time whose traffic a report shows: that of the pauses and blocks, with a margin on each side.
 * If there were none, it is the whole range.
 *
 * @param onset when the first pause or block was made. The traffic just before it explains the rest
 */
record IncidentWindow(Instant from, Instant onset, Instant to) {
  private static final Duration MARGIN = Duration.ofMinutes(15);

  static IncidentWindow of(AuditTrail audit) {
    List<Instant> marks = new ArrayList<>();
    for (PlaneHistory plane : audit.planes()) {
      for (PauseSpan pause : plane.pauses()) {
        marks.add(pause.start() == null ? audit.since() : pause.start().time());
        marks.add(pause.end() == null ? audit.now() : pause.end().time());
      }
      plane.events().stream()
          .filter(event -> event.action().equals(TimelineEvent.BLOCK))
          .forEach(event -> marks.add(event.time()));
    }
    if (marks.isEmpty()) {
      return new IncidentWindow(
          audit.since().truncatedTo(ChronoUnit.MINUTES), audit.now(), audit.now());
    }
    Instant onset = clamp(Collections.min(marks), audit);
    return new IncidentWindow(
        onset.minus(MARGIN).truncatedTo(ChronoUnit.MINUTES),
        onset,
        clamp(Collections.max(marks).plus(MARGIN), audit));
  }

  private static Instant clamp(Instant time, AuditTrail audit) {
    return Collections.max(List.of(audit.since(), Collections.min(List.of(time, audit.now()))));
  }
}
