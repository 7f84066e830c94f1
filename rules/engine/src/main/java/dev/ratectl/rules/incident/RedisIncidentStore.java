package dev.ratectl.rules.incident;

import dev.ratectl.rules.incident.IncidentJournal.Position;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisClock;
import dev.ratectl.rules.redis.RedisLink;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stores the incidents of a namespace in Redis, where they take effect. */
final class RedisIncidentStore {
  static final String PENDING = "pending:";
  static final String MERGED = "merged";
  static final String CHECKPOINT = "checkpoint";
  static final String HIGHEST = "highest";

  private static final String LATEST = "latest:";
  private static final String STAMP = "stamp";
  private static final String VERSION = "version";
  private static final int FIELDS_PER_CALL = 2_000;

  /**
   * What Redis knows about the incidents as a whole.
   *
   * @param merged false if Redis was emptied and has not been restored from MongoDB since
   * @param checkpoint the entry of MongoDB's log up to which Redis is known to reflect it
   * @param highest the newest incident, apart from those that 1.0.0 wrote
   */
  record Summary(
      Position position,
      boolean merged,
      @Nullable Incident checkpoint,
      @Nullable Incident highest) {
    long highestSequence() {
      return Math.max(
          checkpoint == null ? 0 : checkpoint.sequence(), highest == null ? 0 : highest.sequence());
    }

    boolean isAfterCheckpoint(Incident incident) {
      return checkpoint == null || incident.outranks(checkpoint);
    }
  }

  /**
   * The incidents in Redis at one moment.
   *
   * @param pending the incidents not yet known to be in MongoDB, including superseded ones
   */
  record Snapshot(Summary summary, List<Incident> latest, List<Incident> pending) {}

  private final RedisLink redis;
  private final Keys keys;
  private final RedisClock clock;

  RedisIncidentStore(RedisLink redis, Keys keys) {
    this.redis = redis;
    this.keys = keys;
    this.clock = new RedisClock(redis, keys.incidents());
  }

  static String field(Subject subject) {
    return LATEST + IncidentCodec.formatSubject(subject);
  }

  RedisClock clock() {
    return clock;
  }

  Position position() {
    return positionIn(readFields(List.of(STAMP, VERSION)));
  }

  Summary summary() {
    return summaryIn(readFields(List.of(STAMP, VERSION, MERGED, CHECKPOINT, HIGHEST)));
  }

  /** Reads the whole hash, which has a field for each subject of the last week. */
  Snapshot readAll() {
    Map<String, String> fields = readHash(keys.incidents());
    return new Snapshot(summaryIn(fields), entries(fields, LATEST), entries(fields, PENDING));
  }

  /** Reads the entries of only these subjects. */
  List<Incident> latest(Collection<Subject> subjects) {
    return entries(readFields(subjects.stream().map(RedisIncidentStore::field).toList()), LATEST);
  }

  /** Reads the entries written between two positions, or returns empty if they are not known. */
  Optional<List<Incident>> writtenBetween(Position from, Position to) {
    List<String> journal = List.copyOf(readFields(IncidentJournal.entryFields(from, to)).values());
    return IncidentJournal.writtenFields(from, to, journal)
        .flatMap(
            written -> {
              Map<String, String> fields = readFields(written);
              // An entry that has been removed since may have overridden one that the reader holds.
              return fields.keySet().containsAll(written)
                  ? Optional.of(entries(fields, LATEST))
                  : Optional.empty();
            });
  }

  /** Reads the pending incidents, except those that 1.0.0 wrote, which only a snapshot has. */
  List<Incident> unsaved() {
    return entries(readHash(keys.unsavedIncidents()), PENDING);
  }

  /** Reads the incidents that ended long ago, but still override an older pause or block. */
  List<Incident> lifted() {
    return entries(readHash(keys.liftedIncidents()), LATEST);
  }

  IncidentUpdate update() {
    return new IncidentUpdate(redis, keys);
  }

  private Map<String, String> readHash(String key) {
    return redis.read(session -> session.commands().hgetall(key));
  }

  /** Returns those of the fields that exist, in the order given. */
  private Map<String, String> readFields(List<String> names) {
    Map<String, String> fields = new LinkedHashMap<>();
    for (List<String> batch : ListPartitions.of(names, FIELDS_PER_CALL)) {
      String[] array = batch.toArray(String[]::new);
      for (var field : redis.read(session -> session.commands().hmget(keys.incidents(), array))) {
        field.ifHasValue(value -> fields.put(field.getKey(), value));
      }
    }
    return fields;
  }

  private static Position positionIn(Map<String, String> fields) {
    String version = fields.getOrDefault(VERSION, "");
    return new Position(
        fields.getOrDefault(STAMP, ""),
        version.matches("[0-9]{1,15}") ? Long.parseLong(version) : 0);
  }

  private static Summary summaryIn(Map<String, String> fields) {
    return new Summary(
        positionIn(fields),
        fields.containsKey(MERGED),
        entry(fields, CHECKPOINT),
        entry(fields, HIGHEST));
  }

  private static @Nullable Incident entry(Map<String, String> fields, String name) {
    return Optional.ofNullable(fields.get(name)).flatMap(IncidentCodec::fromJson).orElse(null);
  }

  private static List<Incident> entries(Map<String, String> fields, String prefix) {
    return fields.entrySet().stream()
        .filter(field -> field.getKey().startsWith(prefix))
        .flatMap(field -> IncidentCodec.fromJson(field.getValue()).stream())
        .toList();
  }
}
