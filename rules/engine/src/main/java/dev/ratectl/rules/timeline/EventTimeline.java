package dev.ratectl.rules.timeline;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The changes in a range of time.
 *
 * @param events oldest first; those of the same time keep the order in which they are given
 * @param gaps sentences that say what may be missing, and why
 */
public record EventTimeline(List<TimelineEvent> events, List<String> gaps) {
  public static final EventTimeline EMPTY = new EventTimeline(List.of(), List.of());

  public EventTimeline {
    events = events.stream().sorted(Comparator.comparing(TimelineEvent::time)).toList();
    gaps = List.copyOf(gaps);
  }

  public EventTimeline merge(EventTimeline other) {
    return new EventTimeline(
        Stream.concat(events.stream(), other.events.stream()).toList(),
        Stream.concat(gaps.stream(), other.gaps.stream()).toList());
  }
}
