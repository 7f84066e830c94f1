package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.shell.commands.operations.guard.GuardEvent.Kind;
import dev.ratectl.shell.commands.operations.guard.GuardedPlane.Reading;
import dev.ratectl.shell.framework.spec.CommandException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reports when a guard cannot do its job on one plane, and when it can again. */
final class GuardHealth {
  /** One failed poll loses nothing, because the next one catches up. */
  private static final int POLLS_TO_LOSE_SIGHT = 2;

  /** A problem has ended once it has stayed away for this many intervals. */
  private static final int CALM_INTERVALS = 3;

  /** A wallet can run out of SOL, and a Redis user can lose a permission, at any time. */
  private static final Duration PAUSE_CHECK_INTERVAL = Duration.ofMinutes(10);

  private static final Duration PAUSE_RECHECK_INTERVAL = Duration.ofSeconds(30);

  private final GuardedPlane plane;
  private final GuardSettings settings;
  private final InstantSource clock;
  private final Consumer<GuardEvent> events;
  private final AlertDebouncer blind;
  private final AlertDebouncer behind;
  private final AlertDebouncer unableToPause = new AlertDebouncer(1, Duration.ZERO);
  private Instant nextPauseCheck;

  GuardHealth(
      GuardedPlane plane,
      GuardSettings settings,
      InstantSource clock,
      Consumer<GuardEvent> events) {
    this.plane = plane;
    this.settings = settings;
    this.clock = clock;
    this.events = events;
    Duration calm = settings.interval().multipliedBy(CALM_INTERVALS);
    blind = new AlertDebouncer(POLLS_TO_LOSE_SIGHT, calm);
    behind = new AlertDebouncer(1, calm);
    nextPauseCheck = clock.instant().plus(PAUSE_CHECK_INTERVAL);
  }

  void pollFailed(RuntimeException failure) {
    if (!Thread.currentThread().isInterrupted()) {
      checkSight(settings.explain(failure));
    }
  }

  /** Notes a reading. {@code isIdle} is false while a pause is due, which nothing may delay. */
  void polled(Reading reading, boolean isIdle) {
    if (Thread.currentThread().isInterrupted()) {
      return;
    }
    checkSight(reading.coverage().blindSpot());
    if (reading.coverage().blindSpot() == null) {
      checkPace(reading.coverage().lag());
    }
    if (reading.changes().stream().anyMatch(change -> change.kind() == Kind.ROLE_CHANGED)) {
      nextPauseCheck = Instant.MIN;
    }
    if (isIdle && !settings.dryRun() && !clock.instant().isBefore(nextPauseCheck)) {
      checkCanPause();
    }
  }

  private void checkSight(@Nullable String problem) {
    report(
        blind.check(problem != null, clock.instant()),
        event(Kind.LOST_SIGHT, "The guard has lost sight of %s, and may miss a flood.", problem),
        event(Kind.REGAINED_SIGHT, "The guard can see %s again.", null));
  }

  private void checkPace(@Nullable String lag) {
    report(
        behind.check(lag != null, clock.instant()),
        event(
            Kind.FALLING_BEHIND,
            "The guard cannot keep up with %s, so it may see a flood late or not at all.",
            lag),
        event(Kind.CAUGHT_UP, "The guard has caught up with %s.", null));
  }

  private void checkCanPause() {
    String problem = null;
    nextPauseCheck = clock.instant().plus(PAUSE_RECHECK_INTERVAL);
    try {
      plane.checkCanPause();
      nextPauseCheck = clock.instant().plus(PAUSE_CHECK_INTERVAL);
    } catch (RuntimeException e) {
      if (Thread.currentThread().isInterrupted()
          || CommandException.of(e).code().equals("unreachable")) {
        return; // If that lasts, the polls report it.
      }
      // This was only a check, and those words would make it sound like a pause that failed.
      problem = settings.explain(e).replace(" Nothing changed.", "");
    }
    report(
        unableToPause.check(problem != null, clock.instant()),
        event(Kind.CANNOT_PAUSE, "The guard can no longer pause %s.", problem),
        event(Kind.CAN_PAUSE, "The guard can pause %s again.", null));
  }

  private void report(AlertDebouncer.Change change, GuardEvent alert, GuardEvent recovery) {
    if (change != AlertDebouncer.Change.NONE) {
      events.accept(change == AlertDebouncer.Change.BEGAN ? alert : recovery);
    }
  }

  private GuardEvent event(Kind kind, String sentence, @Nullable String cause) {
    String message = sentence.replace("%s", plane.name()) + (cause == null ? "" : " " + cause);
    return GuardEvent.of(kind, plane.id(), message);
  }
}
