package dev.ratectl.rules.incident;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.mongo.MongoLink;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisClock;
import dev.ratectl.rules.redis.RedisLink;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Pauses, resumes, blocks and unblocks. These all need Redis, but work while MongoDB is
 * unreachable.
 */
public final class Incidents {
  private static final String NOT_DURABLE =
      "This is in effect but not yet durable: it is only in Redis, and will be saved"
          + " to MongoDB when MongoDB is available again. ";
  private static final String SOME_NOT_DURABLE =
      "The latest changes are in effect but not yet durable: they will be saved to MongoDB when it"
          + " is available again. ";
  private static final String INCOMPLETE =
      "Redis is new or was emptied, so any pause or block that is only in MongoDB is"
          + " not shown. ";
  private static final String ONLY_REDIS = "Only Redis was checked. ";

  private final MongoIncidentLog log;
  private final RedisIncidentStore redisStore;
  private final IncidentReconciler reconciler;
  private final RedisClock clock;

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
    clock = redisStore.clock();
  }

  /**
   * Returns the newest state that either store has, with a warning if they disagree. It also saves
   * to MongoDB any incident that is not yet durable.
   */
  public IncidentState state() {
    return read(false);
  }

  /** Like {@link #state}, but also gives each store the incidents that it has lost. */
  public IncidentState restore() {
    return read(true);
  }

  /** Repairs the stores as {@link #restore} does, without reading the whole state. */
  @ApiStatus.Internal
  public void repair() {
    clock.refresh();
    reconciler.repair(reconciler.compare());
  }

  /** Returns how far this machine's clock is ahead of Redis's, which timed blocks follow. */
  @ApiStatus.Internal
  public Duration clockSkew() {
    return clock.measureSkew();
  }

  /** Returns a reader of past incidents. It does no I/O. */
  @ApiStatus.Internal
  public IncidentHistory history() {
    return new IncidentHistory(log, redisStore);
  }

  /** Makes the calls to Redis that a pause needs, and changes nothing. It throws if one fails. */
  @ApiStatus.Internal
  public void checkCanPause() {
    var unused = entryInRedis(Action.pause().subject());
    redisStore.update().checkWritable();
  }

  public IncidentPlan plan(Action action) {
    IncidentTable known = beforeChange(() -> entryInRedis(action.subject()));
    if (action.changes(stateOf(known, null))) {
      // Skip MongoDB: in an emergency, nothing that it could add is worth waiting for.
      return new IncidentPlan(action, stateAround(action.subject(), known, null), true);
    }
    // Redis says that no change is needed, but it may have lost an incident that would be restored
    // later and reverse that state. Check MongoDB too.
    boolean merged = beforeChange(redisStore::summary).merged();
    String warning = null;
    try {
      known.merge(reconciler.compare().newest().entries());
    } catch (RulesException e) {
      warning = fallbackWarning(merged ? ONLY_REDIS : INCOMPLETE, e);
    }
    // An emptied Redis may lack a pause, and an old snapshot may have one that was lifted since.
    boolean cannotTell = warning != null && (action.active() ? log.isConfigured() : !merged);
    return new IncidentPlan(
        action,
        stateAround(action.subject(), known, warning),
        cannotTell || action.changes(stateOf(known, null)));
  }

  /** Applies the action in Redis, and then makes it durable if MongoDB is reachable. */
  public Applied apply(IncidentPlan plan, String author, @Nullable String reason) {
    Action action = plan.action();
    Subject subject = action.subject();
    IncidentTable known = beforeChange(() -> entryInRedis(subject));
    // A pause or block that is only repeated, in case Redis is stale, keeps its author and reason.
    Optional<Incident> repeated =
        plan.changes()
                && plan.before().warning().isPresent()
                && !action.changes(stateOf(known, null))
            ? stateOf(known, null).on(subject)
            : Optional.empty();
    List<Incident> created =
        plan.changes()
            ? List.of(
                writeToRedis(
                    action,
                    known,
                    repeated.map(Incident::author).orElse(author),
                    repeated.map(Incident::reason).orElse(reason)))
            : List.of();
    known.merge(created);
    String warning = null;
    boolean durable = false;
    try {
      // Save it first, because the comparison takes long after a store has lost its data.
      reconciler.recordPending(created);
      durable = plan.changes();
      StoreComparison comparison = reconciler.compare();
      reconciler.repair(comparison);
      known.merge(redisStore.latest(List.of(subject)));
      if (plan.changes() && comparison.notInRedis().contains(known.get(subject))) {
        // The winner is no later change, as that would have been in Redis. It is an earlier one
        // that Redis had lost, with a sequence from a clock that was ahead.
        durable = false;
        created = List.of(writeToRedis(action, known, author, reason));
        known.merge(created);
        reconciler.recordPending(created);
      }
    } catch (RulesException e) {
      if (!durable) {
        warning =
            (plan.changes() || isUnsaved(subject) ? NOT_DURABLE : ONLY_REDIS) + e.getMessage();
      }
    }
    Incident winner = known.get(subject);
    Incident current = stateOf(known, null).on(subject).orElse(null);
    Instant until = winner != null && action.active() ? winner.until() : null;
    if (action.duration() == null ? (current != null) != action.active() : until == null) {
      throw RulesException.failed(
          "overruled",
          "A later change by someone else has overridden this one. Check the current"
              + " state, then try again.");
    }
    return new Applied(plan.changes() && repeated.isEmpty(), current, warning, until);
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

  private IncidentState read(boolean repair) {
    clock.refresh();
    RedisIncidentStore.Snapshot snapshot = redisStore.readAll();
    IncidentTable known = IncidentTable.of(snapshot.latest());
    boolean merged = snapshot.summary().merged();
    if (merged && snapshot.pending().isEmpty() && !log.isConfigured()) {
      return stateOf(known, null);
    }
    try {
      StoreComparison comparison = reconciler.compare(snapshot);
      known.merge(comparison.newest().entries());
      if (repair) {
        reconciler.repair(comparison);
        return stateOf(known, null);
      }
      String disagreement = comparison.disagreement().orElse(null);
      if (disagreement == null && !snapshot.pending().isEmpty()) {
        // This also moves the checkpoint, so that a later loss of these in MongoDB is noticed.
        reconciler.repair(comparison);
      } else {
        reconciler.recordPending(snapshot.pending());
      }
      return stateOf(known, disagreement);
    } catch (RulesException e) {
      String gap = merged ? ONLY_REDIS : INCOMPLETE;
      String unsaved = snapshot.pending().isEmpty() ? "" : SOME_NOT_DURABLE;
      return stateOf(known, fallbackWarning(gap + unsaved, e));
    }
  }

  private IncidentTable entryInRedis(Subject subject) {
    clock.refresh();
    return IncidentTable.of(redisStore.latest(List.of(subject)));
  }

  private boolean isUnsaved(Subject subject) {
    try {
      return redisStore.unsaved().stream().anyMatch(i -> i.subject().equals(subject));
    } catch (RulesException cannotTell) {
      return false;
    }
  }

  private Incident writeToRedis(
      Action action, IncidentTable known, String author, @Nullable String reason) {
    Incident previous = known.get(action.subject());
    long highest =
        Math.max(
            beforeChange(redisStore::summary).highestSequence(),
            previous == null ? 0 : previous.sequence());
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    Instant until = action.duration() == null ? null : now.plusMillis(action.duration().toMillis());
    long sequence = Math.max(highest + 1, now.toEpochMilli());
    Incident incident =
        new Incident(action.subject(), action.active(), until, sequence, author, now, reason);
    try {
      redisStore.update().putNew(incident).send();
      return incident;
    } catch (RulesException e) {
      String outcome =
          e.kind() == RulesException.Kind.UNKNOWN
              ? "It may have taken effect: check with `status` or `caller blocked`. Repeating"
                  + " it is safe."
              : "Nothing changed.";
      throw e.and(outcome);
    }
  }

  private IncidentState stateOf(IncidentTable table, @Nullable String warning) {
    return new IncidentState(() -> table, clock, warning);
  }

  /** Returns a state that has the subject as it is known now, and reads the rest on first use. */
  private IncidentState stateAround(
      Subject subject, IncidentTable known, @Nullable String warning) {
    AtomicReference<@Nullable IncidentTable> loaded = new AtomicReference<>();
    Supplier<IncidentTable> load =
        () ->
            IncidentTable.of(
                    redisStore.readAll().latest().stream()
                        .filter(incident -> !incident.subject().equals(subject))
                        .toList())
                .merge(known.entries());
    return new IncidentState(
        () -> requireNonNull(loaded.updateAndGet(table -> table == null ? load.get() : table)),
        clock,
        warning);
  }

  private static <T> T beforeChange(Supplier<T> read) {
    try {
      return read.get();
    } catch (RulesException e) {
      throw e.kind() == RulesException.Kind.FAILED ? e.and("Nothing changed.") : e;
    }
  }

  /** Redis can stand in for MongoDB, unless the operator has cancelled the command. */
  private static String fallbackWarning(String consequence, RulesException failure) {
    if (Thread.currentThread().isInterrupted()) {
      throw failure;
    }
    return consequence + failure.getMessage();
  }
}
