package dev.ratectl.rules.revision;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Stores the published revision of a namespace in Redis, which holds only that one. */
final class RedisRevisionStore {
  static final String STORE_NAME = "Redis";

  private final RedisLink redis;
  private final Keys keys;

  RedisRevisionStore(RedisLink redis, Keys keys) {
    this.redis = redis;
    this.keys = keys;
  }

  Optional<RevisionStamp> stamp() {
    return stampOf(fields("format", "revision", "time"));
  }

  Optional<StoredRevision> read() {
    Map<String, String> fields = fields("format", "revision", "time", "author", "reason", "rules");
    return stampOf(fields)
        .map(
            stamp ->
                new StoredRevision(
                    stamp.number(),
                    fields.getOrDefault("rules", ""),
                    fields.getOrDefault("author", ""),
                    stamp.time(),
                    fields.get("reason")));
  }

  /**
   * Replaces the copy atomically, unless Redis already has this revision number or a higher one.
   */
  void publish(StoredRevision revision) {
    List<String> arguments = new ArrayList<>();
    Collections.addAll(arguments, keys.changes(), Long.toString(revision.number()));
    Collections.addAll(arguments, "format", Integer.toString(StoredRevision.FORMAT));
    Collections.addAll(arguments, "time", Long.toString(revision.time().toEpochMilli()));
    Collections.addAll(arguments, "author", revision.author(), "rules", revision.rules());
    if (revision.reason() != null) {
      Collections.addAll(arguments, "reason", revision.reason());
    }
    LuaScript script = LuaScript.load(RedisRevisionStore.class, "publish.lua");
    redis.write(session -> script.run(session, List.of(keys.rules()), arguments));
  }

  private Map<String, String> fields(String... names) {
    Map<String, String> fields = new HashMap<>();
    for (var field : redis.read(session -> session.commands().hmget(keys.rules(), names))) {
      field.ifHasValue(value -> fields.put(field.getKey(), value));
    }
    StoredRevision.checkFormat(number(fields, "format"), STORE_NAME);
    return fields;
  }

  private static Optional<RevisionStamp> stampOf(Map<String, String> fields) {
    long number = number(fields, "revision");
    return number < 0
        ? Optional.empty()
        : Optional.of(new RevisionStamp(number, Instant.ofEpochMilli(number(fields, "time"))));
  }

  /** Returns -1 if the field is missing or corrupt. */
  private static long number(Map<String, String> fields, String name) {
    String text = fields.getOrDefault(name, "");
    return text.matches("[0-9]{1,15}") ? Long.parseLong(text) : -1;
  }
}
