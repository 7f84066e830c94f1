package dev.ratectl.rules.enforce;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.counter.Resets;
import dev.ratectl.rules.incident.LiveIncidents;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.LiveRules;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.stats.Tally;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Decides requests for a server. It is thread-safe. Rules and incidents are held in memory and
 * refreshed in the background, so a decision takes at most one round trip to Redis.
 */
public final class Enforcer implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration FLUSH = Duration.ofMillis(500);
  private static final Duration REPAIR = Duration.ofSeconds(5);
  private static final Duration FLUSH_PATIENCE = Duration.ofSeconds(2);

  /**
   * The current state of an enforcer.
   *
   * @param ready false until the rules are loaded from either store; until then the default
   *     fallback applies
   * @param problem the last failure of a background task, until that task succeeds again
   */
  public record Status(
      boolean ready,
      long revision,
      boolean paused,
      boolean redisReachable,
      @Nullable String problem) {}

  private final Stores stores;
  private final LiveRules rules;
  private final LiveIncidents incidents;
  private final Resets resets;
  private final RedisLimiter limiter;
  private final GuardedCounters counters;
  private final DecisionPath path;
  private final Chore watching = new Chore("watch", POLL, this::watch);
  private final Runnable onAnnouncement = watching::wake;
  private final Chore repairing = new Chore("repair", REPAIR, this::repair);
  private final Chore flushing;
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile boolean redisReachable;
  private String lastReset = "";

  private Enforcer(Stores stores, Duration decisionTimeout) {
    this.stores = stores;
    rules = stores.revisions().follow();
    incidents = stores.incidents().follow();
    resets = new Resets(stores.redis(), stores.keys());
    limiter = new RedisLimiter(stores.redis(), stores.keys(), decisionTimeout);
    counters = new GuardedCounters(limiter);
    Tally tally = stores.statistics().tally();
    path = new DecisionPath(counters, tally);
    flushing = new Chore("flush", FLUSH, () -> tally.flush(FLUSH_PATIENCE));
  }

  /**
   * Loads the rules and incidents, and starts the background tasks. It fails on an invalid URI, but
   * not on an unreachable store.
   */
  public static Enforcer start(Stores stores, Duration decisionTimeout) {
    Enforcer enforcer = new Enforcer(stores, decisionTimeout);
    enforcer.load();
    enforcer.chores().forEach(Chore::start);
    return enforcer;
  }

  /** Decides a request with a cost of 1 or more. It never throws because a store has failed. */
  public Decision decide(Request request, long cost) {
    return path.decide(request, cost, incidents.state(), rules::inForce);
  }

  /** Returns the revision that this enforcer is using. It does no I/O. */
  public Revision revision() {
    return rules.inForce().revision();
  }

  /** Returns the current status. It does no I/O. */
  public Status status() {
    return new Status(
        rules.isLoaded(),
        revision().number(),
        incidents.state().pause().isPresent(),
        redisReachable,
        chores().stream()
            .map(Chore::failure)
            .filter(Objects::nonNull)
            .map(failure -> requireNonNullElse(failure.getMessage(), failure.toString()))
            .findFirst()
            .orElse(null));
  }

  /** Stops the background tasks, and flushes the remaining statistics to Redis. */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      // Closing usually follows Ctrl-C, and the interrupt must not prevent the final flush.
      boolean interrupted = Thread.interrupted();
      watching.stop(Duration.ZERO);
      repairing.stop(Duration.ZERO);
      flushing.stop(FLUSH_PATIENCE);
      flushing.runOnce();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private List<Chore> chores() {
    return List.of(watching, repairing, flushing);
  }

  private void load() {
    watching.runOnce();
    if (needsRepair()) {
      repairing.runOnce();
    }
    for (Chore chore : chores()) {
      if (chore.failure() instanceof RulesException e
          && e.kind() == RulesException.Kind.BAD_INPUT) {
        throw e;
      }
    }
    if (redisReachable) {
      warmUp();
    }
  }

  /**
   * Loads the script and the classes, so that loading does not use up the first request's timeout.
   */
  private void warmUp() {
    try {
      limiter.peek(new Charge(Rule.FALLBACK, RuleSet.EMPTY.fallback(), Caller.user("")), 1);
    } catch (RulesException slowStart) {
      // The classes have been loaded even if the call failed.
    }
  }

  private void watch() {
    String reset;
    try {
      stores.redis().session().listen(stores.keys().changes(), onAnnouncement);
      reset = resets.stamp();
      redisReachable = true;
    } catch (RulesException e) {
      // A reset would go unnoticed while Redis is unreachable, so cached denials may be stale.
      redisReachable = false;
      counters.forgetDenials();
      throw e;
    }
    if (!reset.equals(lastReset)) {
      lastReset = reset;
      counters.forgetDenials();
    }
    both(() -> react(incidents.poll()), () -> react(rules.poll()));
  }

  private void react(boolean redisChanged) {
    if (redisChanged) {
      counters.forgetDenials();
      if (needsRepair()) {
        repairing.wake();
      }
    }
  }

  private boolean needsRepair() {
    return !rules.isPublished() || !incidents.isSettled();
  }

  private void repair() {
    both(rules::repair, incidents::repair);
  }

  /**
   * Runs both even if one fails: a problem with the rules must not delay a pause, or vice versa.
   */
  private static void both(Runnable first, Runnable second) {
    try {
      first.run();
    } catch (RuntimeException e) {
      second.run();
      throw e;
    }
    second.run();
  }
}
