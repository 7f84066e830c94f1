package dev.ratectl.rules.incident;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Stores the incidents of a namespace in Redis, where they take effect. */
final class RedisIncidentStore {
  private static final String LATEST = "latest:";
  private static final String PENDING = "pending:";
  private static final String MERGED = "merged";
  private static final String STAMP = "stamp";

  /**
   * The incidents in Redis at one moment.
   *
   * @param pending the incidents not yet known to be in MongoDB, including superseded ones
   * @param merged false if Redis was emptied and has not been restored from MongoDB since
   */
  record Snapshot(List<Incident> latest, List<Incident> pending, boolean merged) {
    IncidentState state() {
      return IncidentState.EMPTY.merge(latest);
    }
  }

  /**
   * Changes that are applied atomically. Each is safe to repeat, and to run concurrently with
   * others.
   */
  final class Update {
    private final List<String> steps = new ArrayList<>();

    Update put(Collection<Incident> incidents) {
      incidents.forEach(i -> add("put", LATEST + IncidentCodec.formatSubject(i.subject()), i));
      return this;
    }

    Update drop(Collection<Incident> incidents) {
      incidents.forEach(i -> add("drop", LATEST + IncidentCodec.formatSubject(i.subject()), i));
      return this;
    }

    Update putPending(Incident incident) {
      add("put", PENDING + IncidentCodec.id(incident), incident);
      return this;
    }

    Update dropPending(Collection<Incident> incidents) {
      incidents.forEach(i -> add("drop", PENDING + IncidentCodec.id(i), i));
      return this;
    }

    Update markMerged() {
      Collections.addAll(steps, "put", MERGED, "1");
      return this;
    }

    void send() {
      if (steps.isEmpty()) {
        return;
      }
      List<String> arguments =
          new ArrayList<>(List.of(keys.changes(), UUID.randomUUID().toString()));
      arguments.addAll(steps);
      LuaScript script = LuaScript.load(RedisIncidentStore.class, "update.lua");
      redis.write(session -> script.run(session, List.of(keys.incidents()), arguments));
    }

    private void add(String operation, String field, Incident incident) {
      Collections.addAll(steps, operation, field, IncidentCodec.toDocument(incident).toJson());
    }
  }

  private final RedisLink redis;
  private final Keys keys;

  RedisIncidentStore(RedisLink redis, Keys keys) {
    this.redis = redis;
    this.keys = keys;
  }

  /** Returns a value that differs after each change, or an empty string if Redis is empty. */
  String stamp() {
    return requireNonNullElse(
        redis.read(session -> session.commands().hget(keys.incidents(), STAMP)), "");
  }

  Snapshot read() {
    Map<String, String> fields = redis.read(s -> s.commands().hgetall(keys.incidents()));
    return new Snapshot(
        entries(fields, LATEST), entries(fields, PENDING), fields.containsKey(MERGED));
  }

  Update update() {
    return new Update();
  }

  private static List<Incident> entries(Map<String, String> fields, String prefix) {
    return fields.entrySet().stream()
        .filter(field -> field.getKey().startsWith(prefix))
        .flatMap(field -> IncidentCodec.fromJson(field.getValue()).stream())
        .toList();
  }
}
