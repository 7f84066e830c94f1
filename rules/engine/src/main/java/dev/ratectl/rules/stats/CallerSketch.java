package dev.ratectl.rules.stats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.redis.Keys;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The busiest callers of one kind, found by lossy counting as in {@link HeavyHitters}. Redis keeps
 * one for each minute and hour, as a single string: a sorted set would take five times the memory.
 *
 * <p>The string is a JSON list of the four numbers, followed by the four fields of each caller.
 *
 * @param requests the requests of all callers of this kind, including those that were dropped
 * @param writerError the sum of the errors in what the enforcers added
 * @param trimError the most that a caller has lost by being dropped from this sketch
 */
record CallerSketch(
    long requests, long denied, long writerError, long trimError, List<Count> callers) {
  static final int MAX_CALLERS = 1_000;

  /** Room for 1,000 UUIDs. With longer ids, a sketch keeps fewer callers. */
  static final int MAX_BYTES = 64_000;

  private static final CallerSketch EMPTY = new CallerSketch(0, 0, 0, 0, List.of());

  /** The credit is the sketch's {@code trimError} at the time that the caller came. */
  record Count(String caller, long requests, long denied, long credit) {
    long upperBound() {
      return requests + credit;
    }

    Count plus(Count later) {
      return new Count(caller, requests + later.requests, denied + later.denied, credit);
    }
  }

  static String key(Keys keys, TopCallers.Kind kind, TimeResolution resolution, long period) {
    return keys.statistics("top-" + kind, resolution.step(), period);
  }

  /** Returns an empty sketch if the text is missing or damaged. */
  static CallerSketch parse(@Nullable String text) {
    if (text == null) {
      return EMPTY;
    }
    try {
      JsonNode fields = JsonMapper.shared().readTree(text);
      List<Count> callers = new ArrayList<>();
      for (int i = 4; i < fields.size(); i += 4) {
        callers.add(
            new Count(
                fields.required(i).stringValue(),
                fields.required(i + 1).longValue(),
                fields.required(i + 2).longValue(),
                fields.required(i + 3).longValue()));
      }
      return new CallerSketch(
          fields.required(0).longValue(),
          fields.required(1).longValue(),
          fields.required(2).longValue(),
          fields.required(3).longValue(),
          callers);
    } catch (JacksonException damaged) {
      return EMPTY;
    }
  }

  long maxUndercount() {
    return writerError + trimError;
  }

  /** Adds an enforcer's latest counts, and keeps the callers that may be the busiest. */
  CallerSketch plus(CallerSketch latest) {
    Map<String, Count> sums = new HashMap<>();
    callers.forEach(count -> sums.merge(count.caller(), count, Count::plus));
    for (Count count : latest.callers) {
      Count credited = new Count(count.caller(), count.requests(), count.denied(), trimError);
      sums.merge(count.caller(), credited, Count::plus);
    }
    return new CallerSketch(
            requests + latest.requests,
            denied + latest.denied,
            writerError + latest.maxUndercount(),
            trimError,
            List.copyOf(sums.values()))
        .trimmedTo(MAX_CALLERS);
  }

  /** Returns the text for Redis, with as many callers as fit in {@link #MAX_BYTES}. */
  String toJson() {
    List<Object> fields = new ArrayList<>(List.of(requests, denied, writerError, trimError));
    for (Count count : callers) {
      Collections.addAll(fields, count.caller(), count.requests(), count.denied(), count.credit());
    }
    // This also replaces half of a surrogate pair, which the Redis client would garble.
    byte[] json = JsonMapper.shared().writeValueAsString(fields).getBytes(UTF_8);
    return json.length <= MAX_BYTES
        ? new String(json, UTF_8)
        : trimmedTo((int) (0.9 * callers.size() * MAX_BYTES / json.length)).toJson();
  }

  private CallerSketch trimmedTo(int capacity) {
    if (callers.size() <= capacity) {
      return this;
    }
    List<Count> ranked =
        callers.stream().sorted(Comparator.comparingLong(Count::upperBound).reversed()).toList();
    return new CallerSketch(
        requests,
        denied,
        writerError,
        ranked.get(capacity).upperBound(),
        ranked.subList(0, capacity));
  }
}
