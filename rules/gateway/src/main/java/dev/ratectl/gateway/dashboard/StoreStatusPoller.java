package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminError;
import dev.ratectl.rules.counter.FailureStreak;
import dev.ratectl.rules.counter.ScriptErrors;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.monitor.StatusSummary;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.Revision;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Polls the status of the stores in the background, so that rendering a banner never waits for an
 * unreachable store.
 */
final class StoreStatusPoller implements AutoCloseable {
  private static final Duration MAX_ENFORCER_DELAY = Duration.ofSeconds(1);

  private final Web2Plane plane;
  private final Enforcer enforcer;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "ratectl-dashboard");
            thread.setDaemon(true);
            return thread;
          });

  private volatile Revision lastRead = Revision.NONE;
  private volatile @Nullable String mongoProblem;

  StoreStatusPoller(Web2Plane plane, Enforcer enforcer) {
    this.plane = plane;
    this.enforcer = enforcer;
    var unused = timer.scheduleWithFixedDelay(this::poll, 0, 2, TimeUnit.SECONDS);
  }

  String namespace() {
    return plane.namespace();
  }

  /** Returns the revision that this gateway enforces. */
  Revision enforcedRevision() {
    return enforcer.revision();
  }

  /**
   * Returns the newest revision, which an edit starts from. Open pages poll every few seconds and a
   * rule set may be megabytes, so a poll gets the newest revision that is already in memory. So
   * does every request while MongoDB is unreachable.
   */
  Revision latestRevision(boolean polling) {
    if (!polling && mongoProblem == null) {
      Revision current = plane.revisions().current();
      lastRead = current;
      return current;
    }
    Revision read = lastRead;
    Revision enforced = enforcedRevision();
    return read.number() > enforced.number() ? read : enforced;
  }

  /** Returns the errors that this gateway's decisions have got from Redis since it started. */
  List<ScriptErrors.Count> scriptErrors() {
    return enforcer.scriptErrors().counts();
  }

  /** Returns the pause, the blocks and the block lists that this gateway enforces. */
  IncidentState enforcedIncidents() {
    return enforcer.incidents();
  }

  /**
   * Waits briefly for this gateway to hear of a change that it has just written. Otherwise the next
   * page could report the change above the state before it.
   */
  void awaitEnforced(Action action) {
    awaitEnforced(action.subject(), action.active());
  }

  void awaitEnforced(Subject subject, boolean active) {
    long deadline = System.nanoTime() + MAX_ENFORCER_DELAY.toNanos();
    while (hasOwnIncident(subject) != active && deadline - System.nanoTime() > 0) {
      LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
  }

  private boolean hasOwnIncident(Subject subject) {
    return enforcedIncidents().covering(subject).stream()
        .anyMatch(incident -> incident.list() == null && incident.subject().equals(subject));
  }

  boolean isMongoUnreachable() {
    return mongoProblem != null;
  }

  List<PageBanner> banners() {
    var status = enforcer.status();
    List<PageBanner> banners = new ArrayList<>();
    enforcedIncidents()
        .pause()
        .map(
            pause -> PageBanner.error("Paused: every request is refused on Web2.", describe(pause)))
        .ifPresent(banners::add);
    if (!status.redisReachable()) {
      banners.add(
          PageBanner.error(
              "Redis is unreachable.",
              plane.redisAddress()
                  + " is not responding, so each rule's on_failure setting applies."));
    }
    enforcer
        .failingDecisions()
        .map(cause -> PageBanner.error(FailureStreak.Cause.HEADLINE, cause.detail()))
        .ifPresent(banners::add);
    if (!status.ready()) {
      banners.add(
          PageBanner.error(
              "The rules are not loaded.",
              "Until they are, " + StatusSummary.describeWithoutRules(status)));
    }
    var savedAt = status.savedAt();
    if (savedAt != null) {
      banners.add(
          PageBanner.warning(
              "This gateway started from saved state.", StatusSummary.describeSavedState(savedAt)));
    }
    String problem = mongoProblem;
    if (problem != null) {
      banners.add(
          PageBanner.warning(
              "MongoDB is unreachable.",
              "The rules stay in effect, but cannot be changed. "
                  + AdminError.capitalise(problem)));
    }
    if (banners.isEmpty() && status.problem() != null) {
      banners.add(PageBanner.warning("This gateway may be out of date.", status.problem()));
    }
    return banners;
  }

  private static String describe(Incident pause) {
    String why = pause.reason() == null ? "" : ": " + pause.reason();
    return PageFormat.escapeInvisible(
        "By %s at %s%s. To end it, use Resume above, or run: ratectl resume --plane web2"
            .formatted(pause.author(), PageFormat.time(pause.time()), why));
  }

  private void poll() {
    var mongo = plane.health().mongo();
    mongoProblem = mongo.reachable() ? null : mongo.detail();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
