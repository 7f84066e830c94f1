package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.rules.timeline.HistoryGap;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * One plane's traffic around an incident.
 *
 * @param periods oldest first, each one step long and without holes; empty if nothing could be read
 * @param callers busiest first
 * @param notes what a reader needs in order not to be misled by the figures
 */
record PlaneTraffic(
    String plane,
    Duration step,
    List<Period> periods,
    List<Caller> callers,
    List<String> notes,
    List<HistoryGap> gaps) {

  /**
   * The requests of one step. A denial on chain usually leaves no trace, and is not counted.
   *
   * @param whole false if some of its requests may not have been read
   */
  record Period(Instant start, long allowed, long denied, boolean whole) {
    Period plus(Period later) {
      return new Period(
          start, allowed + later.allowed, denied + later.denied, whole && later.whole);
    }

    long requests() {
      return allowed + denied;
    }
  }

  /**
   * One of the busiest callers.
   *
   * @param share its part of all requests, from 0 to 1
   */
  record Caller(String kind, String name, long requests, long denied, double share) {}

  static PlaneTraffic unread(String plane, HistoryGap gap) {
    return new PlaneTraffic(
        plane, Duration.ofMinutes(1), List.of(), List.of(), List.of(), List.of(gap));
  }
}
