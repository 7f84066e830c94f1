package dev.ratectl.rules.incident;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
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
   * Some of a store's incidents.
   *
   * @param whole false if the store may lack some that were asked for, or if not all were read
   */
  public record Excerpt(List<Incident> incidents, boolean whole) {}

  private final MongoIncidentLog log;
  private final RedisIncidentStore redisStore;

  IncidentHistory(MongoIncidentLog log, RedisIncidentStore redisStore) {
    this.log = log;
    this.redisStore = redisStore;
  }

  /** Returns each incident once, in the order in which they took effect. */
  public static List<Incident> inOrder(Collection<Incident> incidents) {
    Set<Incident> distinct = new TreeSet<>(Incident.BY_ID);
    distinct.addAll(incidents);
    return List.copyOf(distinct);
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
  public Excerpt pausesBefore(Instant time) {
    return log.pausesBefore(time, LOOK_BACK, MAX_EARLIER_PAUSES);
  }

  /**
   * Reads what Redis has: each subject's latest incident for a week, and all that are not yet in
   * MongoDB. It is not whole if Redis was emptied, and has not been restored since.
   */
  public Excerpt inRedis() {
    RedisIncidentStore.Snapshot snapshot = redisStore.readAll();
    return new Excerpt(
        Stream.concat(snapshot.latest().stream(), snapshot.pending().stream()).toList(),
        snapshot.summary().merged());
  }
}
