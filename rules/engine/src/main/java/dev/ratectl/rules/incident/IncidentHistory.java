package dev.ratectl.rules.incident;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jetbrains.annotations.ApiStatus;

/**
 * Reads past incidents, also those that have ended. Each method asks one store, and writes nothing.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class IncidentHistory {
  /** How many incidents from before a range are searched for a pause that reaches into it. */
  private static final int LOOK_BACK = 10_000;

  /** Pauses and resumes are rare, so only a script that has gone wrong makes this many. */
  private static final int MAX_PAUSES = 10_000;

  /** Enough to get from a repeated pause back to the first. */
  private static final int MAX_EARLIER_PAUSES = 20;

  /**
   * Some of MongoDB's incidents.
   *
   * @param whole false if there were too many to read
   */
  public record Excerpt(List<Incident> incidents, boolean whole) {}

  /**
   * The incidents that Redis has.
   *
   * @param saved each subject's latest one for a week, if it has been saved to MongoDB
   * @param unsaved all that are not yet in MongoDB
   * @param whole false if Redis was emptied, and has not been restored since
   */
  public record RedisIncidents(List<Incident> saved, List<Incident> unsaved, boolean whole) {}

  private final MongoIncidentLog log;
  private final RedisIncidentStore redisStore;

  IncidentHistory(MongoIncidentLog log, RedisIncidentStore redisStore) {
    this.log = log;
    this.redisStore = redisStore;
  }

  /** Returns each incident once, in the order in which they took effect. */
  public static List<Incident> inOrder(Collection<Incident> incidents) {
    return List.copyOf(distinct(incidents));
  }

  /** Returns those of the first incidents that are not among the second. */
  public static List<Incident> without(List<Incident> incidents, List<Incident> others) {
    Set<Incident> excluded = distinct(others);
    return incidents.stream().filter(incident -> !excluded.contains(incident)).toList();
  }

  /** Reads from MongoDB the newest blocks and unblocks since a time, newest first. */
  public List<Incident> blocksSince(Instant since, int limit) {
    return log.newestSince(since, false, limit).incidents();
  }

  /** Reads from MongoDB the pauses and resumes since a time, however many blocks lie between. */
  public Excerpt pausesSince(Instant since) {
    return log.newestSince(since, true, MAX_PAUSES);
  }

  /** Reads from MongoDB the last pauses and resumes before a time. */
  public List<Incident> pausesBefore(Instant time) {
    return log.pausesBefore(time, LOOK_BACK, MAX_EARLIER_PAUSES);
  }

  public RedisIncidents inRedis() {
    RedisIncidentStore.Snapshot snapshot = redisStore.readAll();
    return new RedisIncidents(
        without(snapshot.latest(), snapshot.pending()),
        snapshot.pending(),
        snapshot.summary().merged());
  }

  private static Set<Incident> distinct(Collection<Incident> incidents) {
    Set<Incident> distinct = new TreeSet<>(Incident.BY_ID);
    distinct.addAll(incidents);
    return distinct;
  }
}
