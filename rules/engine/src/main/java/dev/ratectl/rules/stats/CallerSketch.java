package dev.ratectl.rules.stats;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.Session;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The busiest callers of one kind, as an enforcer sends them to Redis and as Redis keeps them for
 * each minute and hour. See merge_callers.lua.
 *
 * @param requests the requests of all callers of this kind, including those that were dropped
 */
record CallerSketch(
    TopCallers.Kind kind,
    List<TopCallers.Entry> callers,
    long requests,
    long denied,
    long maxUndercount) {
  static final int MAX_CALLERS = 1_000;

  /** Room for 1,000 UUIDs. With longer ids, a sketch keeps fewer callers. */
  static final int MAX_BYTES = 64_000;

  private static final LuaScript MERGE_SCRIPT =
      LuaScript.load(CallerSketch.class, "merge_callers.lua");

  /** Holds the JSON mapper, which an enforcer does not need in order to write. */
  private static final class Json {
    static final JsonMapper MAPPER = new JsonMapper();
  }

  static String key(Keys keys, TopCallers.Kind kind, TimeResolution resolution, long period) {
    return keys.statistics("top-" + kind, resolution.step(), period);
  }

  /** Returns an empty sketch if the text is missing or damaged. */
  static CallerSketch parse(TopCallers.Kind kind, @Nullable String text) {
    CallerSketch empty = new CallerSketch(kind, List.of(), 0, 0, 0);
    if (text == null) {
      return empty;
    }
    try {
      JsonNode fields = Json.MAPPER.readTree(text);
      List<TopCallers.Entry> callers = new ArrayList<>();
      for (int i = 4; i < fields.size(); i += 4) {
        callers.add(
            new TopCallers.Entry(
                fields.required(i).stringValue(),
                kind,
                fields.required(i + 1).longValue(),
                fields.required(i + 2).longValue()));
      }
      return new CallerSketch(
          kind,
          callers,
          fields.required(0).longValue(),
          fields.required(1).longValue(),
          fields.required(2).longValue() + fields.required(3).longValue());
    } catch (JacksonException damaged) {
      return empty;
    }
  }

  /** Adds this to the current minute and hour, and returns the most callers that either holds. */
  CompletableFuture<Long> addTo(Session session, Keys keys, Instant now) {
    List<String> names = new ArrayList<>();
    List<String> arguments = new ArrayList<>();
    for (long number : new long[] {MAX_CALLERS, MAX_BYTES, requests, denied, maxUndercount}) {
      arguments.add(Long.toString(number));
    }
    for (TimeResolution resolution : TimeResolution.values()) {
      names.add(key(keys, kind, resolution, resolution.period(now)));
      arguments.add(Long.toString(resolution.ttl().toSeconds()));
    }
    for (TopCallers.Entry entry : callers) {
      Collections.addAll(
          arguments,
          entry.caller(),
          Long.toString(entry.requests()),
          Long.toString(entry.denied()));
    }
    return MERGE_SCRIPT.run(session, names, arguments).thenApply(reply -> (Long) reply.get(0));
  }
}
