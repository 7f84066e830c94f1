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
public record Timeline(List<TimelineEvent> events, List<String> gaps) {
  public static final Timeline EMPTY = new Timeline(List.of(), List.of());

  public Timeline {
    events = events.stream().sorted(Comparator.comparing(TimelineEvent::time)).toList();
    gaps = List.copyOf(gaps);
  }

  public Timeline merge(Timeline other) {
    return new Timeline(
        Stream.concat(events.stream(), other.events.stream()).toList(),
        Stream.concat(gaps.stream(), other.gaps.stream()).toList());
  }
}
