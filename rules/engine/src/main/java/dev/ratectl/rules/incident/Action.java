package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an operator wants to hold.
 *
 * @param active true to stop the subject, and false to let it go on
 * @param duration null for until further notice
 */
public record Action(Subject subject, boolean active, @Nullable Duration duration) {
  private static final Duration LONGEST = Duration.ofDays(3_660);

  public Action {
    if (duration != null && (duration.toMillis() < 1 || duration.compareTo(LONGEST) > 0)) {
      throw RulesException.badInput(
          "A block lasts more than no time and at most 3660d. Give no duration for one without end.");
    }
  }

  public static Action pause() {
    return new Action(new Subject.Everyone(), true, null);
  }

  public static Action resume() {
    return new Action(new Subject.Everyone(), false, null);
  }

  /** Replaces any block of the same subject, so it can also shorten one. */
  public static Action block(Subject subject, @Nullable Duration duration) {
    return new Action(subject, true, duration);
  }

  public static Action unblock(Subject subject) {
    return new Action(subject, false, null);
  }

  boolean changes(IncidentState state) {
    Optional<Incident> held = state.on(subject);
    return active
        ? held.isEmpty() || held.get().until() != null || duration != null
        : held.isPresent();
  }
}
