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
 * Decides requests for a server. It is thread-safe. Rules and incidents are held in memory and kept
 * fresh in the background, so a decision is at most one round trip to Redis.
 */
public final class Enforcer implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration FLUSH = Duration.ofMillis(500);
  private static final Duration REPAIR = Duration.ofSeconds(5);
  private static final Duration FLUSH_PATIENCE = Duration.ofSeconds(2);

  /**
   * How an enforcer stands.
   *
   * @param ready false until either store has given it the rules; the default fallback holds so
   *     long
   * @param problem the last failure of its work in the background, until that work succeeds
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

  /** Loads the rules and incidents, and starts. A wrong URI stops it; a store that is away not. */
  public static Enforcer start(Stores stores, Duration decisionTimeout) {
    Enforcer enforcer = new Enforcer(stores, decisionTimeout);
    enforcer.load();
    enforcer.chores().forEach(Chore::start);
    return enforcer;
  }

  /** Spends the cost, which is 1 or more. No failure of a store makes it throw. */
  public Decision decide(Request request, long cost) {
    return path.decide(request, cost, incidents.state(), rules::inForce);
  }

  /** The revision in force here. It does no I/O. */
  public Revision revision() {
    return rules.inForce().revision();
  }

  /** It does no I/O. */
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

  /** Stops the background work, and writes the last counts to Redis. */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      // Ctrl-C is the usual way here, and must not cost the last counts.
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

  /** Loads the script and the classes, so that the first request's time goes to Redis alone. */
  private void warmUp() {
    try {
      limiter.peek(new Charge(Rule.FALLBACK, RuleSet.EMPTY.fallback(), Caller.user("")), 1);
    } catch (RulesException slowStart) {
      // Its purpose is served even so.
    }
  }

  private void watch() {
    String reset;
    try {
      stores.redis().session().listen(stores.keys().changes(), onAnnouncement);
      reset = resets.stamp();
      redisReachable = true;
    } catch (RulesException e) {
      // A reset could not be heard now, so no denial may be trusted.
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

  /** A fault in the rules must not keep a pause from arriving, nor the other way round. */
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
