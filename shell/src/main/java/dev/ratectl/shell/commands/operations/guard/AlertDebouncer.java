package dev.ratectl.shell.commands.operations.guard;

import java.time.Duration;
import java.time.Instant;

/** Turns a condition that is checked again and again into one alert, and one recovery. */
final class AlertDebouncer {
  /** What one check has changed. */
  enum Change {
    NONE,
    BEGAN,
    ENDED
  }

  private final int checksToBegin;
  private final Duration calmToEnd;
  private boolean active;
  private int badChecks;
  private Instant lastBad = Instant.MIN;

  /**
   * An episode begins after a number of bad checks in a row. It ends only after a time without any,
   * so that a condition that comes and goes is one episode.
   */
  AlertDebouncer(int checksToBegin, Duration calmToEnd) {
    this.checksToBegin = checksToBegin;
    this.calmToEnd = calmToEnd;
  }

  Change check(boolean bad, Instant now) {
    boolean wasActive = active;
    if (bad) {
      lastBad = now;
      badChecks = Math.min(badChecks + 1, checksToBegin);
      active |= badChecks == checksToBegin;
    } else {
      badChecks = 0;
      active &= now.isBefore(lastBad.plus(calmToEnd));
    }
    if (active == wasActive) {
      return Change.NONE;
    }
    return active ? Change.BEGAN : Change.ENDED;
  }

  boolean isActive() {
    return active;
  }

  /** Ends it without a recovery, when another event has said all that there is to say. */
  void reset() {
    active = false;
    badChecks = 0;
  }
}
