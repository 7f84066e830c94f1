package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.IncidentJournal.Position;
import dev.ratectl.rules.redis.RedisClock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * One enforcer's in-memory copy of the incidents. A store that loses its data never lifts a pause
 * or block here; only a later incident does.
 *
 * <p>Not for applications. Its public signatures stay only because 1.0.0 exposed them.
 */
@ApiStatus.Internal
public final class LiveIncidents {
  /** How often both stores are compared in full, which also removes expired entries. */
  private static final Duration SWEEP_INTERVAL = Duration.ofHours(1);

  private static final Duration FIRST_REPAIR_WAIT = Duration.ofSeconds(2);

  private final MongoIncidentLog log;
  private final RedisIncidentStore redisStore;
  private final IncidentReconciler reconciler;
  private final RedisClock clock;
  private final IncidentState view;
  private final CountDownLatch firstRepair = new CountDownLatch(1);
  private final AtomicBoolean sweepRequested = new AtomicBoolean();
  private volatile IncidentTable table = new IncidentTable();
  private volatile boolean settled;
  private @Nullable Position lastPolled;
  private @Nullable Incident lastRecorded;
  private long lastSweptAt = System.nanoTime();

  LiveIncidents(
      MongoIncidentLog log, RedisIncidentStore redisStore, IncidentReconciler reconciler) {
    this.log = log;
    this.redisStore = redisStore;
    this.reconciler = reconciler;
    clock = redisStore.clock();
    view = new IncidentState(() -> table, clock, null);
  }

  /** Returns a view that follows every change, so that a change costs no copy. */
  public IncidentState state() {
    return view;
  }

  /** Returns false from when a poll finds that Redis may lack something, until the next repair. */
  public boolean isSettled() {
    return settled;
  }

  /**
   * Reads Redis's clock and its new incidents, writes back those that it lacks, and returns whether
   * Redis has changed. Only one thread may call it.
   */
  public boolean poll() {
    clock.refresh();
    Position from = lastPolled;
    Position to = redisStore.position();
    if (to.equals(from)) {
      return false;
    }
    Optional<List<Incident>> written =
        from == null ? Optional.empty() : redisStore.writtenBetween(from, to);
    written.ifPresent(this::mergeIn);
    lastPolled = written.isPresent() ? to : reload(from == null);
    return true;
  }

  /** Gives each store, and this copy, what it lacks. Only one thread may call it. */
  public void repair() {
    boolean sweep =
        sweepRequested.getAndSet(false)
            || System.nanoTime() - lastSweptAt > SWEEP_INTERVAL.toNanos();
    try {
      if (log.isConfigured()) {
        repairStores(sweep);
      }
      if (sweep) {
        lastSweptAt = System.nanoTime();
        forgetExpired();
      }
    } finally {
      firstRepair.countDown();
    }
  }

  /**
   * Waits for the first {@link #repair}, because Redis alone may hold an old snapshot. The wait is
   * short, because an enforcer must start without MongoDB too.
   */
  public void awaitFirstRepair() {
    try {
      var unused = firstRepair.await(FIRST_REPAIR_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Position reload(boolean isFirst) {
    RedisIncidentStore.Snapshot snapshot = redisStore.readAll();
    // These override an old pause or block, whether this copy or Redis has it.
    mergeIn(redisStore.lifted());
    mergeIn(snapshot.latest());
    Instant now = clock.instant();
    IncidentTable inRedis = IncidentTable.of(snapshot.latest());
    List<Incident> lost = table.entries().stream().filter(i -> inRedis.lacks(i, now)).toList();
    try {
      redisStore.update().putLost(lost, snapshot.summary()).send();
    } finally {
      // The log since the checkpoint would show none of these.
      if (!lost.isEmpty()
          || !snapshot.pending().isEmpty()
          || snapshot.latest().stream().anyMatch(snapshot.summary()::isAfterCheckpoint)
          || snapshot.latest().stream().anyMatch(incident -> incident.isPastRetention(now))) {
        sweepRequested.set(true);
      }
      settled = isFirst && snapshot.summary().merged() && snapshot.pending().isEmpty();
    }
    return snapshot.summary().position();
  }

  private void repairStores(boolean sweep) {
    try {
      StoreComparison comparison =
          sweep ? reconciler.compareAll(redisStore.readAll()) : reconciler.compare();
      mergeRecorded(comparison.newest());
      reconciler.repair(comparison);
      settled = true;
    } catch (RulesException e) {
      sweepRequested.compareAndSet(false, sweep);
      // If Redis is unreachable, MongoDB is the only source for an enforcer that has just started.
      mergeRecorded(IncidentTable.of(lastRecorded == null ? log.all() : log.since(lastRecorded)));
      throw e;
    }
  }

  private void mergeRecorded(IncidentTable recorded) {
    Instant now = clock.instant();
    mergeIn(recorded.entries().stream().filter(i -> isPause(i) || table.lacks(i, now)).toList());
    recorded.entries().stream().max(Incident.BY_RANK).ifPresent(last -> lastRecorded = last);
  }

  /** Keeps the last resume, so that a very old snapshot cannot pause even for a moment. */
  private synchronized void forgetExpired() {
    Instant now = clock.instant();
    table =
        IncidentTable.of(
            table.entries().stream().filter(i -> isPause(i) || !i.isPastRetention(now)).toList());
  }

  private synchronized void mergeIn(Collection<Incident> incidents) {
    table.merge(incidents);
  }

  private static boolean isPause(Incident incident) {
    return incident.subject() instanceof Subject.Everyone;
  }
}
