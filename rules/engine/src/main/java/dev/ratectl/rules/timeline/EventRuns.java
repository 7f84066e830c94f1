package dev.ratectl.rules.timeline;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the many events that one command made when it blocked or unblocked a list of callers. */
public final class EventRuns {
  private static final int MIN_SIZE = 6;
  private static final Duration MAX_INTERVAL = Duration.ofMinutes(2);
  private static final Set<String> BULK_ACTIONS =
      Set.of(TimelineEvent.BLOCK, TimelineEvent.UNBLOCK, TimelineEvent.RESET);

  private EventRuns() {}

  /**
   * Returns each long run of like events as one list, and every other event alone. Events on the
   * other plane do not break a run.
   */
  public static List<List<TimelineEvent>> of(List<TimelineEvent> oldestFirst) {
    List<List<Integer>> runs = new ArrayList<>();
    Map<String, List<Integer>> open = new HashMap<>();
    for (int index = 0; index < oldestFirst.size(); index++) {
      TimelineEvent event = oldestFirst.get(index);
      List<Integer> run = open.get(event.plane());
      if (run == null || !continues(oldestFirst.get(run.get(run.size() - 1)), event)) {
        run = new ArrayList<>();
        runs.add(run);
        open.put(event.plane(), run);
      }
      run.add(index);
    }
    return runs.stream()
        .flatMap(run -> run.size() < MIN_SIZE ? run.stream().map(List::of) : Stream.of(run))
        .sorted(Comparator.comparing(run -> run.get(0)))
        .map(run -> run.stream().map(oldestFirst::get).toList())
        .toList();
  }

  private static boolean continues(TimelineEvent last, TimelineEvent next) {
    return BULK_ACTIONS.contains(next.action())
        && !TimelineEvent.LIST.equals(next.kind())
        && !TimelineEvent.LIST.equals(last.kind())
        && next.action().equals(last.action())
        && next.author().equals(last.author())
        && Objects.equals(next.reason(), last.reason())
        && Objects.equals(next.detail(), last.detail())
        && Duration.between(last.time(), next.time()).compareTo(MAX_INTERVAL) <= 0;
  }
}
