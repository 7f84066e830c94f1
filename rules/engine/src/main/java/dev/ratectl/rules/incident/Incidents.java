package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.mongo.MongoLink;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Pauses, resumes, blocks and unblocks. These all need Redis, but work while MongoDB is
 * unreachable.
 */
public final class Incidents {
  private static final String NOT_DURABLE =
      "This is in effect but not yet durable: it is only in Redis, and will be saved"
          + " to MongoDB when MongoDB is available again. ";
  private static final String INCOMPLETE =
      "Redis is new or was emptied, so any pause or block that is only in MongoDB is"
          + " not shown. ";

  private final MongoIncidentLog log;
  private final RedisIncidentStore redisStore;
  private final IncidentReconciler reconciler;

  /**
   * Does no I/O.
   *
   * @deprecated It takes internal types. Use {@code Web2Plane.incidents()}.
   */
  @Deprecated(since = "1.1.0")
  public Incidents(MongoLink mongo, RedisLink redis, String namespace) {
    log = new MongoIncidentLog(mongo, namespace);
    redisStore = new RedisIncidentStore(redis, new Keys(namespace));
    reconciler = new IncidentReconciler(log, redisStore);
  }

  /** Returns the current state. It also saves to MongoDB any incident that is not yet durable. */
  public IncidentState state() {
    RedisIncidentStore.Snapshot snapshot = redisStore.read();
    return withRedisFallback(
        snapshot,
        () -> {
          reconciler.recordPending(snapshot);
          return snapshot.merged() ? snapshot.state() : snapshot.state().merge(log.all());
        });
  }

  /** Like {@link #state}, but also restores the incidents to Redis if it was emptied. */
  public IncidentState restore() {
    RedisIncidentStore.Snapshot snapshot = redisStore.read();
    return snapshot.merged() && snapshot.pending().isEmpty()
        ? snapshot.state()
        : withRedisFallback(snapshot, () -> reconciler.mergeBothWays(snapshot));
  }

  public IncidentPlan plan(Action action) {
    RedisIncidentStore.Snapshot snapshot;
    try {
      snapshot = redisStore.read();
    } catch (RulesException e) {
      throw e.kind() == RulesException.Kind.FAILED ? e.and("Nothing changed.") : e;
    }
    IncidentState inRedis = snapshot.state();
    if (action.changes(inRedis)) {
      // Skip MongoDB: in an emergency, nothing that it could add is worth waiting for.
      return new IncidentPlan(action, inRedis, true);
    }
    // Redis says that no change is needed, but it may have lost an incident that would be restored
    // later and reverse that state. Check MongoDB too.
    IncidentState known = withRedisFallback(snapshot, () -> inRedis.merge(log.all()));
    boolean cannotTell = !snapshot.merged() && known.warning().isPresent() && !action.active();
    return new IncidentPlan(action, known, cannotTell || action.changes(known));
  }

  /** Applies the action in Redis, and then makes it durable if MongoDB is reachable. */
  public Applied apply(IncidentPlan plan, String author, @Nullable String reason) {
    Action action = plan.action();
    IncidentState after = plan.before();
    if (plan.changes()) {
      Incident incident = newIncident(plan, author, reason);
      writeToRedis(incident);
      after = after.merge(List.of(incident));
    }
    String warning = null;
    boolean needsSaving = plan.changes();
    try {
      RedisIncidentStore.Snapshot snapshot = redisStore.read();
      needsSaving |=
          snapshot.pending().stream().anyMatch(i -> i.subject().equals(action.subject()));
      after = reconciler.mergeBothWays(snapshot);
    } catch (RulesException e) {

      warning = (needsSaving ? NOT_DURABLE : "Only Redis was checked. ") + e.getMessage();
    }
    Incident current = after.on(action.subject()).orElse(null);
    if (action.duration() == null && (current != null) != action.active()) {
      throw RulesException.failed(
          "overruled",
          "A later change by someone else has overridden this one. Check the current"
              + " state, then try again.");
    }
    return new Applied(plan.changes(), current, warning);
  }

  /**
   * Returns a view that tracks the incidents, for an enforcer.
   *
   * @deprecated It returns an internal type. Use {@link #state} or {@code Enforcer.status()}.
   */
  @Deprecated(since = "1.1.0")
  public LiveIncidents follow() {
    return new LiveIncidents(log, redisStore, reconciler);
  }

  private void writeToRedis(Incident incident) {
    try {
      redisStore.update().put(List.of(incident)).putPending(incident).send();
    } catch (RulesException e) {
      String outcome =
          e.kind() == RulesException.Kind.UNKNOWN
              ? "It may have taken effect: check with `status` or `caller blocked`. Repeating"
                  + " it is safe."
              : "Nothing changed.";
      throw e.and(outcome);
    }
  }

  private static Incident newIncident(IncidentPlan plan, String author, @Nullable String reason) {
    Action action = plan.action();
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    Instant until = action.duration() == null ? null : now.plusMillis(action.duration().toMillis());
    long sequence = Math.max(plan.before().highestSequence() + 1, now.toEpochMilli());
    return new Incident(action.subject(), action.active(), until, sequence, author, now, reason);
  }

  private static IncidentState withRedisFallback(
      RedisIncidentStore.Snapshot snapshot, Supplier<IncidentState> fromBothStores) {
    try {
      return fromBothStores.get();
    } catch (RulesException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw e;
      }
      String incompleteWarning = snapshot.merged() ? "" : INCOMPLETE;
      return snapshot
          .state()
          .withWarning(
              (snapshot.pending().isEmpty() ? incompleteWarning : NOT_DURABLE) + e.getMessage());
    }
  }
}
