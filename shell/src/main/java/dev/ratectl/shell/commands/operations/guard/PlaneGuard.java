package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.shell.commands.operations.guard.GuardEvent.Kind;
import dev.ratectl.shell.commands.operations.guard.GuardedPlane.Reading;
import dev.ratectl.shell.commands.operations.guard.RequestWindow.Breach;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.ExitCode;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides when to pause one plane, and what to report. It is for one thread. */
final class PlaneGuard {
  /** How much later than the window and the interval explain a breach may still cause a pause. */
  private static final Duration READING_DELAY = Duration.ofSeconds(30);

  private static final Duration MAX_CALM_TO_SUBSIDE = Duration.ofMinutes(1);

  private static final String MAY_BE_OLDER =
      "It was not paused, because a gateway of 1.0.0 reported many of them at once, as it also does"
          + " for older requests after it has lost Redis.";

  private final GuardedPlane plane;
  private final GuardSettings settings;
  private final InstantSource clock;
  private final Consumer<GuardEvent> events;
  private final GuardHealth health;
  private final RequestWindow window;
  private final AlertDebouncer exceeded;

  /** The breach that still needs a pause. */
  private @Nullable Breach pending;

  /** The breach of a pause whose outcome is unknown, so that it is not taken for someone else's. */
  private @Nullable Breach unconfirmed;

  private boolean pauseHasFailed;

  PlaneGuard(
      GuardedPlane plane,
      GuardSettings settings,
      InstantSource clock,
      Consumer<GuardEvent> events) {
    this.plane = plane;
    this.settings = settings;
    this.clock = clock;
    this.events = events;
    health = new GuardHealth(plane, settings, clock, events);
    TrafficThreshold threshold = settings.threshold();
    window = new RequestWindow(threshold, GuardSettings.MAX_BACKLOG_AGE.plus(settings.interval()));
    exceeded =
        new AlertDebouncer(1, Collections.min(List.of(threshold.window(), MAX_CALM_TO_SUBSIDE)));
  }

  /** Guards the plane until the thread is interrupted. */
  void run() {
    try {
      while (!Thread.currentThread().isInterrupted()) {
        long start = System.nanoTime();
        if (!check()) {
          Duration left = settings.interval().minusNanos(System.nanoTime() - start);
          Thread.sleep(Math.max(GuardSettings.MIN_INTERVAL.toMillis(), left.toMillis()));
        }
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  /** Polls once, and acts. Returns whether to poll again without waiting. */
  boolean check() {
    Reading reading;
    try {
      reading = plane.poll();
    } catch (RuntimeException e) {
      // A pending pause waits too, because an operator may have resumed in the meantime.
      health.pollFailed(e);
      return false;
    }
    reading.changes().forEach(this::reportChange);
    if (reading.restarted()) {
      unconfirmed = null;
      countFromZero();
    }
    reading.batches().forEach(window::add);
    Breach breach = window.newBreach(reading.now()).orElse(null);
    long suspected = window.count(reading.now()) + reading.doubtful();
    if (reading.paused()) {
      countFromZero();
    } else if (breach == null
        && pending == null
        && reading.doubtful() > 0
        && suspected > settings.threshold().requests()) {
      alertOnly(new Breach(suspected, reading.now()), reading, MAY_BE_OLDER);
    } else if (settings.dryRun()) {
      alertOnly(breach, reading, "This is a dry run, so it was not paused.");
    } else {
      pauseIfDue(breach, reading);
    }
    health.polled(reading, pending == null);
    return reading.coverage().hasMore() && !pauseHasFailed;
  }

  private void reportChange(GuardEvent change) {
    if (change.kind() == Kind.PAUSED_BY_OTHER && unconfirmed != null) {
      reportPause(unconfirmed, new GuardedPlane.Pause(true, null, null));
    } else {
      events.accept(change);
    }
  }

  private void countFromZero() {
    window.clear();
    exceeded.reset();
    dropPendingPause();
  }

  private void dropPendingPause() {
    pending = null;
    pauseHasFailed = false;
  }

  private void pauseIfDue(@Nullable Breach found, Reading reading) {
    Breach breach = found == null ? pending : found;
    if (breach != null && !isOver(breach, reading)) {
      pause(breach);
      return;
    }
    if (pending == null) {
      alertOnly(found, reading, "It was not paused, because that was too long ago.");
    } else if (reading.coverage().isComplete()) {
      reportSubsided(reading, " The guard has stopped trying to pause it.");
      unconfirmed = null;
      dropPendingPause();
    }
  }

  /**
   * Pausing for a flood that has ended would only cause an outage. While the counting is behind,
   * nobody knows that it has ended.
   */
  private boolean isOver(Breach breach, Reading reading) {
    Instant limit =
        breach
            .end()
            .plus(settings.threshold().window())
            .plus(settings.interval())
            .plus(reading.coverage().isComplete() ? READING_DELAY : GuardSettings.MAX_BACKLOG_AGE);
    return reading.now().isAfter(limit);
  }

  private void pause(Breach breach) {
    pending = breach;
    try {
      GuardedPlane.Pause pause = plane.pause(settings.reasonFor(breach.requests()));
      if (pause.changed()) {
        reportPause(breach, pause);
      }
      countFromZero();
    } catch (RuntimeException e) {
      boolean unknown = CommandException.of(e).exitCode() == ExitCode.UNKNOWN;
      unconfirmed = unknown ? breach : unconfirmed;
      if (!pauseHasFailed) {
        reportFailure(breach, unknown, e);
      }
      pauseHasFailed = true;
    }
  }

  private void reportPause(Breach breach, GuardedPlane.Pause pause) {
    unconfirmed = null;
    String message =
        "Paused %s: %s. `top` shows the busiest callers, and `resume --plane %s` ends the pause.%s"
            .formatted(
                plane.name(),
                settings.threshold().comparedWith(breach.requests()),
                plane.id(),
                pause.warning() == null ? "" : " " + settings.secrets().mask(pause.warning()));
    events.accept(
        event(Kind.PAUSED, message, breach.requests()).with("signature", pause.signature()));
  }

  private void reportFailure(Breach breach, boolean unknown, RuntimeException failure) {
    String message =
        "%s %s: %s. %s %s"
            .formatted(
                unknown ? "The guard may have FAILED to pause" : "The guard FAILED to pause",
                plane.name(),
                settings.threshold().comparedWith(breach.requests()),
                settings.explain(failure),
                Thread.currentThread().isInterrupted()
                    ? "The guard is stopping, so check with `status`."
                    : "It keeps trying. To pause it yourself, run `pause --plane "
                        + plane.id()
                        + "`.");
    events.accept(
        event(Kind.PAUSE_FAILED, message, breach.requests())
            .with("code", CommandException.of(failure).code()));
  }

  private void alertOnly(@Nullable Breach breach, Reading reading, String whyNotPaused) {
    boolean hasSubsided =
        reading.coverage().isComplete()
            && window.count(reading.now()) <= settings.threshold().requests();
    AlertDebouncer.Change change =
        exceeded.check(breach != null || (exceeded.isActive() && !hasSubsided), clock.instant());
    if (change == AlertDebouncer.Change.BEGAN && breach != null) {
      String message =
          "The traffic on %s was above the threshold at %s: %s. %s"
              .formatted(
                  plane.name(),
                  breach.end().truncatedTo(ChronoUnit.SECONDS),
                  settings.threshold().comparedWith(breach.requests()),
                  whyNotPaused);
      events.accept(
          event(Kind.EXCEEDED, message, breach.requests()).with("dryRun", settings.dryRun()));
    } else if (change == AlertDebouncer.Change.ENDED) {
      reportSubsided(reading, "");
    }
  }

  private void reportSubsided(Reading reading, String consequence) {
    long count = window.count(reading.now());
    String message =
        "The traffic on %s is no longer above the threshold: %s.%s"
            .formatted(plane.name(), settings.threshold().comparedWith(count), consequence);
    events.accept(event(Kind.SUBSIDED, message, count));
  }

  private GuardEvent event(Kind kind, String message, long requests) {
    return GuardEvent.of(kind, plane.id(), message)
        .with("requests", requests)
        .with(settings.threshold());
  }
}
