package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.rules.timeline.Gap;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.Timeline;
import dev.ratectl.rules.timeline.TimelineEvent;
import java.time.Instant;
import java.util.List;

/** The histories of the selected planes, from one time until they were read. */
record Audit(Instant since, Instant now, List<PlaneHistory> planes) {

  /** Returns the events of all planes, oldest first. */
  List<TimelineEvent> events() {
    return planes.stream()
        .map(PlaneHistory::timeline)
        .reduce(Timeline.EMPTY, Timeline::merge)
        .events();
  }

  List<Gap> gaps() {
    return planes.stream().flatMap(plane -> plane.gaps().stream()).toList();
  }

  /** Returns a few sentences for each plane on how long it was paused. */
  List<String> describePauses() {
    return planes.stream().map(plane -> PauseSummary.describe(plane, since, now)).toList();
  }
}
