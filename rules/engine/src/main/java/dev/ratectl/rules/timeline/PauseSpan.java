package dev.ratectl.rules.timeline;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken stretch of time for which a plane was paused.
 *
 * @param start the pause that began it, or null if that is not on record
 * @param end the resume that ended it, or null if it still holds or that is not on record
 * @param holds whether the plane is known to be still under this pause
 */
public record PauseSpan(@Nullable TimelineEvent start, @Nullable TimelineEvent end, boolean holds) {

  /**
   * Pairs each pause with its resume, and returns the spans that reach into the range.
   *
   * @param events one plane's events in the order in which they took effect, with any that are
   *     known from before the range
   * @param pausedNow null if the plane's present state could not be read
   */
  public static List<PauseSpan> within(
      Instant since, List<TimelineEvent> events, @Nullable Boolean pausedNow) {
    List<PauseSpan> spans = new ArrayList<>();
    Boolean paused = null;
    TimelineEvent start = null;
    for (TimelineEvent event : events) {
      boolean inRange = !event.time().isBefore(since);
      if (event.action().equals(TimelineEvent.TOGGLE)) {
        if (inRange && Objects.equals(paused, true)) {
          spans.add(new PauseSpan(start, null, false));
        }
        paused = null;
        start = null;
      }
      boolean pauses = event.action().equals(TimelineEvent.PAUSE);
      if (!pauses && !event.action().equals(TimelineEvent.RESUME)) {
        continue;
      }
      // A resume alone is no evidence of a pause. One is also stored as a precaution, when Redis is
      // new and MongoDB cannot be asked.
      boolean seemedPaused = Objects.equals(paused, true);
      // An event that knows whether it changed anything reveals a change that was not recorded.
      boolean wasPaused = event.changed() == null ? seemedPaused : event.changed() != pauses;
      if (inRange && wasPaused && !pauses) {
        spans.add(new PauseSpan(start, event, false));
      } else if (inRange && !wasPaused && Objects.equals(paused, true)) {
        spans.add(new PauseSpan(start, null, false));
      }
      if (!pauses || !wasPaused) {
        start = pauses ? event : null;
      }
      paused = pauses;
    }
    boolean holds = Objects.equals(pausedNow, true);
    if (holds || Objects.equals(paused, true)) {
      spans.add(new PauseSpan(start, null, holds));
    }
    return List.copyOf(spans);
  }
}
