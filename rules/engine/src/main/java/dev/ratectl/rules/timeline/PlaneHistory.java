package dev.ratectl.rules.timeline;

import java.util.List;

/**
 * What could be read of one plane's past.
 *
 * @param plane {@link TimelineEvent#WEB2} or {@link TimelineEvent#CHAIN}
 * @param pauses those that overlap the range, oldest first
 * @param hasEveryPause false if one of the gaps may hide a pause
 */
public record PlaneHistory(
    String plane,
    List<TimelineEvent> events,
    List<PauseSpan> pauses,
    boolean hasEveryPause,
    List<HistoryGap> gaps) {

  public EventTimeline timeline() {
    return new EventTimeline(events, gaps.stream().map(HistoryGap::describe).toList());
  }
}
