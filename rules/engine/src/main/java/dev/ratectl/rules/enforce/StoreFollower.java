package dev.ratectl.rules.enforce;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.PendingDecision;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.counter.ResetNotifier;
import dev.ratectl.rules.incident.LiveIncidents;
import dev.ratectl.rules.redis.ChannelSubscription;
import dev.ratectl.rules.redis.Session;
import dev.ratectl.rules.revision.LiveRules;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an enforcer's rules and incidents current. It polls Redis, repairs a store that has lost
 * something, and drops the cached denials whenever they may be stale.
 */
final class StoreFollower {
  static final Duration POLL_INTERVAL = Duration.ofMillis(250);
  static final Duration REPAIR_INTERVAL = Duration.ofSeconds(5);

  private final Stores stores;
  private final LiveRules rules;
  private final LiveIncidents incidents;
  private final RedisLimiter limiter;
  private final FaultTolerantCounters counters;
  private final ResetNotifier resetNotifier;
  private final ChannelSubscription announcements;
  private final PeriodicTask pollTask = new PeriodicTask("watch", POLL_INTERVAL, this::pollRedis);
  private final PeriodicTask repairTask = new PeriodicTask("repair", REPAIR_INTERVAL, this::repair);
  private volatile boolean redisReachable;
  private String lastResetStamp = "";
  private @Nullable Session warmedSession;
  private List<PendingDecision> warmUpChecks = List.of();

  /** Does no I/O. {@code onAnnouncement} runs whenever Redis announces a change of any kind. */
  StoreFollower(
      Stores stores,
      LiveRules rules,
      LiveIncidents incidents,
      RedisLimiter limiter,
      FaultTolerantCounters counters,
      Runnable onAnnouncement) {
    this.stores = stores;
    this.rules = rules;
    this.incidents = incidents;
    this.limiter = limiter;
    this.counters = counters;
    resetNotifier = new ResetNotifier(stores.redis(), stores.keys());
    announcements =
        new ChannelSubscription(
            stores.keys().changes(),
            () -> {
              pollTask.wake();
              onAnnouncement.run();
            });
  }

  /** Reads the stores once. It fails on an invalid URI, but not on an unreachable store. */
  void load() {
    pollTask.runOnce();
    // With saved rules to go on, a silent MongoDB is not worth waiting for.
    if (needsRepair() && !rules.usesSaved()) {
      repairTask.runOnce();
    }
    for (PeriodicTask task : tasks()) {
      if (task.lastFailure() instanceof RulesException e
          && e.kind() == RulesException.Kind.BAD_INPUT) {
        throw e;
      }
    }
    awaitWarmUp();
  }

  void start() {
    tasks().forEach(PeriodicTask::start);
    repairTask.wake();
  }

  void stop() {
    announcements.close();
    tasks().forEach(task -> task.stop(Duration.ZERO));
  }

  boolean isRedisReachable() {
    return redisReachable;
  }

  List<PeriodicTask> tasks() {
    return List.of(pollTask, repairTask);
  }

  /**
   * Waits, so that loading the script and the classes does not use up the first request's timeout.
   */
  private void awaitWarmUp() {
    try {
      warmUpChecks.forEach(PendingDecision::await);
    } catch (RulesException slowStart) {
      // The classes have been loaded even if the call failed.
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void follow(Session session) {
    announcements.renew(session);
    if (session != warmedSession) {
      warmedSession = session;
      warmUpChecks = limiter.warmUp(session);
    }
  }

  private void pollRedis() {
    String reset;
    try {
      follow(stores.redis().session());
      reset = resetNotifier.stamp();
      if (!redisReachable) {
        // The failures so far belong to the outage that has just ended.
        counters.failures().clear();
      }
      redisReachable = true;
    } catch (RulesException e) {
      // A reset would go unnoticed while Redis is unreachable, so cached denials may be stale.
      redisReachable = false;
      counters.clearDenialCache();
      throw e;
    }
    if (!reset.equals(lastResetStamp)) {
      lastResetStamp = reset;
      counters.clearDenialCache();
    }
    runBoth(() -> afterPoll(incidents.poll()), () -> afterPoll(rules.poll()));
  }

  private void afterPoll(boolean redisChanged) {
    if (redisChanged) {
      counters.clearDenialCache();
      if (needsRepair()) {
        repairTask.wake();
      }
    }
  }

  private boolean needsRepair() {
    return !rules.isPublished() || !incidents.isSettled();
  }

  private void repair() {
    runBoth(rules::repair, incidents::repair);
  }

  /**
   * Runs both even if one fails: a problem with the rules must not delay a pause, or vice versa.
   */
  private static void runBoth(Runnable first, Runnable second) {
    try {
      first.run();
    } catch (RuntimeException e) {
      second.run();
      throw e;
    }
    second.run();
  }
}
