package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.Failure;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.revision.Revision;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Polls the status of the stores in the background, so that rendering a banner never waits for an
 * unreachable store.
 */
final class StoreWatch implements AutoCloseable {
  private final Web2Plane plane;
  private final Enforcer enforcer;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          work -> {
            Thread thread = new Thread(work, "ratectl-dashboard");
            thread.setDaemon(true);
            return thread;
          });

  private volatile Revision lastRead = Revision.NONE;
  private volatile @Nullable String mongoTrouble;
  private volatile @Nullable Incident pause;

  StoreWatch(Web2Plane plane, Enforcer enforcer) {
    this.plane = plane;
    this.enforcer = enforcer;
    var unused = timer.scheduleWithFixedDelay(this::look, 0, 2, TimeUnit.SECONDS);
  }

  String namespace() {
    return plane.namespace();
  }

  /** Returns the revision that this gateway enforces. */
  Revision inForce() {
    return enforcer.revision();
  }

  /**
   * Returns the newest revision, which an edit starts from. Open pages poll every few seconds and a
   * rule set may be megabytes, so a poll gets the newest revision that is already in memory. So
   * does every request while MongoDB is unreachable.
   */
  Revision latest(boolean polling) {
    if (!polling && mongoTrouble == null) {
      Revision current = plane.revisions().current();
      lastRead = current;
      return current;
    }
    Revision read = lastRead;
    Revision held = inForce();
    return read.number() > held.number() ? read : held;
  }

  List<Banner> banners() {
    var status = enforcer.status();
    List<Banner> banners = new ArrayList<>();
    if (status.paused()) {
      banners.add(Banner.bad("Paused: every request is refused.", aboutThePause()));
    }
    if (!status.redisReachable()) {
      banners.add(
          Banner.bad(
              "Redis is unreachable.",
              plane.redisAddress()
                  + " is not responding, so each rule's on_failure setting applies."));
    }
    if (!status.ready()) {
      banners.add(
          Banner.bad("The rules are not loaded.", "The default fallback applies until they are."));
    }
    String trouble = mongoTrouble;
    if (trouble != null) {
      banners.add(
          Banner.warning(
              "MongoDB is unreachable.",
              "The rules stay in effect, but cannot be changed. " + Failure.sentence(trouble)));
    }
    if (banners.isEmpty() && status.problem() != null) {
      banners.add(Banner.warning("This gateway may be out of date.", status.problem()));
    }
    return banners;
  }

  private String aboutThePause() {
    String wayOut = "To resume, run: ratectl resume --plane web2";
    Incident known = pause;
    if (known == null) {
      return wayOut;
    }
    String why = known.reason() == null ? "" : ": " + known.reason();
    return Words.visible(
        "By " + known.author() + " at " + Words.time(known.time()) + why + ". " + wayOut);
  }

  private void look() {
    var mongo = plane.health().mongo();
    mongoTrouble = mongo.reachable() ? null : mongo.detail();
    try {
      pause = enforcer.status().paused() ? plane.incidents().state().pause().orElse(null) : null;
    } catch (RulesException storeIsAway) {
      // The banner is shown without the author and the reason.
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
