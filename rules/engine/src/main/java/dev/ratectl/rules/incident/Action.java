package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import java.time.Duration;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A pause, resume, block or unblock that an operator requests.
 *
 * @param active true to pause or block the subject, and false to resume or unblock it
 * @param duration null for no expiry
 */
public record Action(Subject subject, boolean active, @Nullable Duration duration) {
  private static final Duration MAX_DURATION = Duration.ofDays(3_660);

  public Action {
    checkDuration(duration);
    // Version 1.0.0 reads the same incidents, and knows only these three kinds.
    if (!(subject instanceof Subject.Everyone
        || subject instanceof Subject.Network
        || subject instanceof Subject.User)) {
      throw RulesException.badInput(
          "A block of a header is not an incident. Use `caller block --header`.");
    }
  }

  /**
   * Throws a {@code BAD_INPUT} if a block may not last this long.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public static void checkDuration(@Nullable Duration duration) {
    if (duration != null && (duration.toMillis() < 1 || duration.compareTo(MAX_DURATION) > 0)) {
      throw RulesException.badInput(
          "A block must last from 1ms to 3660d. For a permanent block, give no duration.");
    }
  }

  public static Action pause() {
    return new Action(new Subject.Everyone(), true, null);
  }

  public static Action resume() {
    return new Action(new Subject.Everyone(), false, null);
  }

  /** Replaces any existing block of the same subject, so it can also shorten a block. */
  public static Action block(Subject subject, @Nullable Duration duration) {
    return new Action(subject, true, duration);
  }

  public static Action unblock(Subject subject) {
    return new Action(subject, false, null);
  }

  boolean changes(IncidentState state) {
    Optional<Incident> current = state.on(subject);
    return active
        ? current.isEmpty() || current.get().until() != null || duration != null
        : current.isPresent();
  }
}
