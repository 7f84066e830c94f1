package dev.ratectl.rules.incident;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.incident.RedisIncidentStore.Snapshot;
import dev.ratectl.rules.incident.RedisIncidentStore.Summary;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Compares the incidents in Redis and MongoDB, and gives each store those that only the other has.
 *
 * <p>Redis keeps a checkpoint, which is the last entry of MongoDB's log that it has merged. A Redis
 * that goes back to a snapshot gets an older checkpoint, so the log since then has all that it
 * lost. A MongoDB that goes back to a backup loses the checkpoint's own entry, or a later one that
 * Redis has. So the whole log is read only when such an entry, or the checkpoint, is missing.
 */
final class IncidentReconciler {
  private final MongoIncidentLog log;
  private final RedisIncidentStore redisStore;

  IncidentReconciler(MongoIncidentLog log, RedisIncidentStore redisStore) {
    this.log = log;
    this.redisStore = redisStore;
  }

  /** Compares the stores since the checkpoint, or in full if necessary. It writes nothing. */
  StoreComparison compare() {
    Summary summary = redisStore.summary();
    List<Incident> highest = Stream.ofNullable(summary.highest()).toList();
    return compareSinceCheckpoint(summary, highest, redisStore.unsaved())
        .orElseGet(() -> compareAll(redisStore.readAll()));
  }

  /** Like {@link #compare()}, for a caller that has already read all of Redis. */
  StoreComparison compare(Snapshot snapshot) {
    return compareSinceCheckpoint(snapshot.summary(), snapshot.latest(), snapshot.pending())
        .orElseGet(() -> compareAll(snapshot));
  }

  /** Compares everything in both stores, which also finds the entries that have expired. */
  StoreComparison compareAll(Snapshot snapshot) {
    Set<Incident> inRedis = new HashSet<>(snapshot.latest());
    inRedis.addAll(redisStore.lifted());
    Optional.ofNullable(snapshot.summary().checkpoint()).ifPresent(inRedis::add);
    List<Incident> recorded = log.all();
    IncidentTable newest = IncidentTable.of(recorded).merge(inRedis).merge(snapshot.pending());
    Instant now = redisStore.clock().instant();

    Set<Incident> saved = byId(recorded, snapshot.pending());
    IncidentTable latest = IncidentTable.of(snapshot.latest());
    return new StoreComparison(
        newest,
        missingFromRedis(newest.entries().stream().filter(i -> latest.lacks(i, now)).toList()),
        inRedis.stream().filter(incident -> !saved.contains(incident)).toList(),
        snapshot.pending(),
        snapshot.latest().stream()
            .filter(i -> i.isPastRetention(now) && i.equals(newest.get(i.subject())))
            .toList(),
        Stream.concat(recorded.stream(), inRedis.stream())
            .filter(incident -> incident.holdsAt(now))
            .map(incident -> requireNonNull(newest.get(incident.subject())))
            .filter(winner -> winner.isPastRetention(now))
            .distinct()
            .toList(),
        snapshot.summary().merged() && newest.isEmpty());
  }

  /** Updates both stores. If it is cut short, the next comparison finds what is left. */
  void repair(StoreComparison comparison) {
    if (comparison.inStep()) {
      return;
    }
    // The checkpoint's entry shows that the log is whole, so the oldest entries go first.
    log.record(
        Stream.concat(comparison.notInMongo().stream(), comparison.pending().stream())
            .sorted(Incident.BY_RANK)
            .toList());
    redisStore
        .update()
        .keepAsLifted(comparison.lifted())
        .drop(comparison.expired())
        .put(comparison.notInRedis())
        .dropPending(comparison.pending())
        .markMerged(comparison.newest().entries())
        .send();
  }

  /** Saves to MongoDB incidents that are so far only in Redis. */
  void recordPending(List<Incident> pending) {
    log.record(pending);
    redisStore.update().dropPending(pending).send();
  }

  /** Returns empty if either store has lost so much that only a full comparison will do. */
  private Optional<StoreComparison> compareSinceCheckpoint(
      Summary summary, List<Incident> inRedis, List<Incident> pending) {
    Incident checkpoint = summary.checkpoint();
    if (!summary.merged() || checkpoint == null) {
      return Optional.empty();
    }
    List<Incident> recorded = log.since(checkpoint);
    if (!byId(recorded, List.of()).contains(checkpoint)
        || !byId(recorded, pending)
            .containsAll(inRedis.stream().filter(summary::isAfterCheckpoint).toList())) {
      return Optional.empty();
    }
    IncidentTable newest = IncidentTable.of(recorded).merge(pending);
    List<Incident> notInRedis = missingFromRedis(newest.entries());
    boolean inStep =
        pending.isEmpty()
            && notInRedis.isEmpty()
            && recorded.stream().noneMatch(summary::isAfterCheckpoint);
    return Optional.of(
        new StoreComparison(newest, notInRedis, List.of(), pending, List.of(), List.of(), inStep));
  }

  private static Set<Incident> byId(List<Incident> recorded, List<Incident> pending) {
    Set<Incident> all = new TreeSet<>(Incident.BY_ID);
    all.addAll(recorded);
    all.addAll(pending);
    return all;
  }

  /**
   * Asks Redis after MongoDB was read. An incident is written to Redis first, so one that is being
   * made at this moment is never mistaken for a lost one.
   */
  private List<Incident> missingFromRedis(Collection<Incident> incidents) {
    IncidentTable inRedis =
        IncidentTable.of(redisStore.latest(incidents.stream().map(Incident::subject).toList()));
    Instant now = redisStore.clock().instant();
    return incidents.stream().filter(incident -> inRedis.lacks(incident, now)).toList();
  }
}
