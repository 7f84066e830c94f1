package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.rules.timeline.EventTimeline;
import dev.ratectl.rules.timeline.HistoryGap;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import java.time.Instant;
import java.util.List;

/** The histories of the selected planes, from one time until they were read. */
record AuditTrail(Instant since, Instant now, List<PlaneHistory> planes) {

  /** Returns the events of all planes, oldest first. */
  List<TimelineEvent> events() {
    return planes.stream()
        .map(PlaneHistory::timeline)
        .reduce(EventTimeline.EMPTY, EventTimeline::merge)
        .events();
  }

  List<HistoryGap> gaps() {
    return planes.stream().flatMap(plane -> plane.gaps().stream()).toList();
  }

  /** Returns a few sentences for each plane on how long it was paused. */
  List<String> describePauses() {
    return planes.stream().map(plane -> PauseSummary.describe(plane, since, now)).toList();
  }
}
