package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.rules.stats.Statistics;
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

  /** Keeps a range within the counts by the minute while Redis is being connected to and read. */
  private static final Duration READING_TIME = Duration.ofMinutes(2);

  static IncidentWindow of(AuditTrail audit) {
    List<Instant> marks = marks(audit);
    if (marks.isEmpty()) {
      return new IncidentWindow(
          audit.since().truncatedTo(ChronoUnit.MINUTES), audit.now(), audit.now());
    }
    Instant onset = Collections.min(marks);
    return new IncidentWindow(
        onset.minus(MARGIN).truncatedTo(ChronoUnit.MINUTES),
        onset,
        clamp(Collections.max(marks).plus(MARGIN), audit));
  }

  /**
   * Like {@link #of}, but starts later if only the margin or the rounding would turn Web2's counts
   * by the minute into counts by the hour.
   *
   * @param asked when the command started, which {@code --since} counts back from
   */
  static IncidentWindow forWeb2(AuditTrail audit, Instant asked) {
    IncidentWindow whole = of(audit);
    Instant needed = marks(audit).isEmpty() ? audit.since() : whole.onset();
    if (needed.isBefore(asked.minus(Statistics.KEPT_BY_MINUTE))) {
      return whole;
    }
    Instant earliest =
        audit
            .now()
            .minus(Statistics.KEPT_BY_MINUTE)
            .plus(READING_TIME)
            .truncatedTo(ChronoUnit.MINUTES);
    return earliest.isAfter(whole.from()) && earliest.isBefore(whole.to())
        ? new IncidentWindow(earliest, whole.onset(), whole.to())
        : whole;
  }

  /** Returns the known times of the pauses and blocks, within the range. */
  private static List<Instant> marks(AuditTrail audit) {
    List<Instant> marks = new ArrayList<>();
    for (PlaneHistory plane : audit.planes()) {
      for (PauseSpan pause : plane.pauses()) {
        if (pause.start() != null) {
          marks.add(pause.start().time());
        }
        marks.add(pause.end() == null ? audit.now() : pause.end().time());
      }
      plane.events().stream()
          .filter(event -> event.action().equals(TimelineEvent.BLOCK))
          .forEach(event -> marks.add(event.time()));
    }
    return marks.stream().map(mark -> clamp(mark, audit)).toList();
  }

  private static Instant clamp(Instant time, AuditTrail audit) {
    return Collections.max(List.of(audit.since(), Collections.min(List.of(time, audit.now()))));
  }
}
