package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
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
  private final MongoIncidentLog log;
  private final RedisIncidentStore redisStore;
  private final IncidentReconciler reconciler;
  private volatile IncidentState current = IncidentState.EMPTY;
  private volatile boolean settled;
  private @Nullable String lastPolledStamp;
  private String lastRepairedStamps = "";

  LiveIncidents(
      MongoIncidentLog log, RedisIncidentStore redisStore, IncidentReconciler reconciler) {
    this.log = log;
    this.redisStore = redisStore;
    this.reconciler = reconciler;
  }

  public IncidentState state() {
    return current;
  }

  /**
   * Returns whether, at the last poll, Redis had been restored from MongoDB and had no incident
   * waiting to be saved there.
   */
  public boolean isSettled() {
    return settled;
  }

  /**
   * Reads new incidents from Redis, writes back those that it lacks, and returns whether Redis has
   * changed. Only one thread may call it.
   */
  public boolean poll() {
    String stamp = redisStore.stamp();
    if (stamp.equals(lastPolledStamp)) {
      return false;
    }
    RedisIncidentStore.Snapshot snapshot = redisStore.read();
    mergeIn(snapshot.latest());
    settled = snapshot.merged() && snapshot.pending().isEmpty();
    Set<Incident> inRedis = new HashSet<>(snapshot.latest());
    redisStore
        .update()
        .put(current.recent().stream().filter(i -> !inRedis.contains(i)).toList())
        .send();
    lastPolledStamp = stamp;
    return true;
  }

  /**
   * Merges the two stores if either has changed since the last call. Only one thread may call it.
   */
  public void repair() {
    if (!log.isConfigured()) {
      return;
    }
    long recorded = log.count();
    try {
      String stamps = recorded + " " + redisStore.stamp();
      if (!stamps.equals(lastRepairedStamps)) {
        mergeIn(reconciler.mergeBothWays(redisStore.read()).entries());
        lastRepairedStamps = stamps;
      }
    } catch (RulesException e) {
      // If Redis is unreachable, MongoDB is the only source for an enforcer that has just started.
      mergeIn(log.all());
      throw e;
    }
  }

  private synchronized void mergeIn(Collection<Incident> incidents) {
    current = IncidentState.EMPTY.merge(current.merge(incidents).recent());
  }
}
