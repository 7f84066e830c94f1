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
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * One enforcer's in-memory copy of the incidents. A store that loses its data never lifts a pause
 * or block here; only a later incident does.
 *
 * <p>An incident from saved state is enforced until a store has it or a newer one, or until every
 * store has answered without it. One store alone may simply have lost it.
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
  private final AtomicLong changeCount = new AtomicLong();
  private volatile IncidentTable table = new IncidentTable();
  private volatile @Nullable SavedIncidents saved;
  private volatile boolean storesCompared;
  private volatile boolean settled;
  private volatile @Nullable Position lastPolled;
  private @Nullable Incident lastRecorded;
  private long lastSweptAt = System.nanoTime();

  LiveIncidents(
      MongoIncidentLog log, RedisIncidentStore redisStore, IncidentReconciler reconciler) {
    this.log = log;
    this.redisStore = redisStore;
    this.reconciler = reconciler;
    clock = redisStore.clock();
    view = new IncidentState(this::enforced, clock, null);
  }

  /** Enforces saved incidents, without ever writing them to a store. Call it before any poll. */
  public synchronized void startFrom(List<Incident> incidents, Duration clockOffset) {
    clock.assumeOffset(clockOffset);
    saved = incidents.isEmpty() ? null : SavedIncidents.over(table, incidents);
  }

  public boolean usesSaved() {
    return saved != null;
  }

  /** Returns the newest incident of each subject, including those that have ended. */
  public synchronized List<Incident> enforcedEntries() {
    return List.copyOf(enforced().entries());
  }

  /** Returns a number that grows whenever {@link #enforcedEntries} changes what is enforced. */
  public long changeCount() {
    return changeCount.get();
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
    Position reached = written.isPresent() ? to : reload(from == null);
    confirmSavedByRedis(reached);
    lastPolled = reached;
    dropSavedIfBothAnswered();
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
      storesCompared = true;
      dropSavedIfBothAnswered();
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
    keepSaved(incident -> recorded.lacks(incident, now));
  }

  /**
   * A Redis that was emptied can confirm only what it holds. One that has merged MongoDB's log also
   * speaks for everything up to its checkpoint, and has the last word if no MongoDB is set.
   */
  private void confirmSavedByRedis(Position reached) {
    if (!usesSaved()) {
      return;
    }
    RedisIncidentStore.Summary summary = redisStore.summary();
    if (!summary.position().equals(reached)) {
      // The summary may speak for incidents that only the next poll will bring.
      return;
    }
    Incident checkpoint = summary.checkpoint();
    boolean lastWord = summary.merged() && !log.isConfigured();
    long coveredUpTo = summary.merged() && checkpoint != null ? checkpoint.sequence() : 0;
    Instant now = clock.instant();
    keepSaved(i -> !lastWord && i.sequence() > coveredUpTo && table.lacks(i, now));
  }

  /**
   * A comparison reads only the newest entries, so the polls must have caught up with Redis too.
   * Another process may have just refilled it.
   */
  private void dropSavedIfBothAnswered() {
    if (usesSaved() && storesCompared && redisStore.position().equals(lastPolled)) {
      keepSaved(incident -> false);
    }
  }

  private synchronized void keepSaved(Predicate<Incident> stillUnconfirmed) {
    SavedIncidents before = saved;
    if (before != null) {
      SavedIncidents after = before.keepOnly(stillUnconfirmed, table);
      saved = after.unconfirmed().isEmpty() ? null : after;
      changeCount.addAndGet(before.unconfirmed().size() - (long) after.unconfirmed().size());
    }
  }

  private IncidentTable enforced() {
    SavedIncidents fromDisk = saved;
    return fromDisk == null ? table : fromDisk.enforced();
  }

  /** Keeps the last resume, so that a very old snapshot cannot pause even for a moment. */
  private synchronized void forgetExpired() {
    Instant now = clock.instant();
    table =
        IncidentTable.of(
            table.entries().stream().filter(i -> isPause(i) || !i.isPastRetention(now)).toList());
  }

  private synchronized void mergeIn(Collection<Incident> incidents) {
    Instant now = clock.instant();
    IncidentTable enforced = enforced();
    boolean isNews = incidents.stream().anyMatch(incident -> enforced.lacks(incident, now));
    table.merge(incidents);
    if (usesSaved()) {
      enforced.merge(incidents);
    }
    if (isNews) {
      changeCount.incrementAndGet();
    }
  }

  private static boolean isPause(Incident incident) {
    return incident.subject() instanceof Subject.Everyone;
  }
}
