package dev.ratectl.rules.incident;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Copies incidents between Redis and MongoDB, so that each gets those that only the other has. */
final class IncidentReconciler {
  private final MongoIncidentLog log;
  private final RedisIncidentStore redisStore;

  IncidentReconciler(MongoIncidentLog log, RedisIncidentStore redisStore) {
    this.log = log;
    this.redisStore = redisStore;
  }

  /** Saves to MongoDB the incidents that were created while it was unreachable. */
  void recordPending(RedisIncidentStore.Snapshot snapshot) {
    log.record(snapshot.pending());
    redisStore.update().dropPending(snapshot.pending()).send();
  }

  /** Reads the whole log from MongoDB, updates both stores, and returns the merged state. */
  IncidentState mergeBothWays(RedisIncidentStore.Snapshot snapshot) {
    List<Incident> recorded = log.all();
    IncidentState merged = snapshot.state().merge(recorded);
    Set<Incident> recent = new HashSet<>(merged.recent());

    Set<Incident> unrecorded = new HashSet<>(snapshot.pending());
    unrecorded.addAll(snapshot.latest());
    unrecorded.removeAll(new HashSet<>(recorded));
    log.record(unrecorded);

    Set<Incident> inRedis = new HashSet<>(snapshot.latest());
    RedisIncidentStore.Update update =
        redisStore
            .update()
            .drop(inRedis.stream().filter(incident -> !recent.contains(incident)).toList())
            .put(recent.stream().filter(incident -> !inRedis.contains(incident)).toList())
            .dropPending(snapshot.pending());
    (snapshot.merged() ? update : update.markMerged()).send();
    return merged;
  }
}
