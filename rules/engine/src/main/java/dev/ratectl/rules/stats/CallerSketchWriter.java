package dev.ratectl.rules.stats;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import dev.ratectl.rules.stats.TopCallers.Kind;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Adds one process's counts by caller to the sketches in Redis. It reads a sketch, merges here, and
 * writes it back by compare-and-set. A merge in a script would hold up every decision for several
 * milliseconds, once for each enforcer.
 */
final class CallerSketchWriter {
  /** A whole sketch travels both ways, so a larger one is written less often. */
  private static final int SMALL_SKETCH_LENGTH = 4_000;

  private static final Duration LARGE_SKETCH_INTERVAL = Duration.ofSeconds(2);
  private static final List<TimeResolution> RESOLUTIONS = List.of(TimeResolution.values());
  private static final Pattern VERSION = Pattern.compile("\\[\\d+,");
  private static final LuaScript REPLACE_SCRIPT =
      LuaScript.load(CallerSketchWriter.class, "replace_sketches.lua");

  private final RedisLink redis;
  private final Keys keys;
  private final CallerCounts counts;

  /** While another writer keeps these out, newer requests wait in {@link #counts}. */
  private final Map<Kind, CallerSketch> unsent = new EnumMap<>(Kind.class);

  private Instant drainedAt = Instant.EPOCH;
  private boolean wasLarge;

  CallerSketchWriter(RedisLink redis, Keys keys, CallerCounts counts) {
    this.redis = redis;
    this.keys = keys;
    this.counts = counts;
  }

  /** Tries once, and keeps what another writer kept out for the next call. */
  synchronized void writeWhatIsDue(Instant now, Duration timeout) {
    // The absolute value keeps a clock that was set back from holding the counts up.
    Duration waited = Duration.between(drainedAt, now).abs();
    if (unsent.isEmpty() && (!wasLarge || waited.compareTo(LARGE_SKETCH_INTERVAL) >= 0)) {
      drain(now);
    }
    tryEachKind(timeout);
  }

  /** Tries until everything that was counted so far is written, or until the time is up. */
  synchronized void writeAll(Instant now, Duration timeout) {
    long start = System.nanoTime();
    retryUnsent(start, timeout);
    if (unsent.isEmpty()) {
      drain(now);
      retryUnsent(start, timeout);
    }
  }

  private void retryUnsent(long start, Duration timeout) {
    do {
      tryEachKind(timeout);
    } while (!unsent.isEmpty()
        && Duration.ofNanos(System.nanoTime() - start).compareTo(timeout) < 0);
  }

  private void drain(Instant now) {
    unsent.putAll(counts.drain());
    drainedAt = now;
    wasLarge = false;
  }

  private void tryEachKind(Duration timeout) {
    Map.copyOf(unsent).forEach((kind, latest) -> tryToAdd(kind, latest, timeout));
  }

  private void tryToAdd(Kind kind, CallerSketch latest, Duration timeout) {
    Session session = redis.session(timeout);
    // A write that fails may have been applied, so only one that lost a race is repeated.
    unsent.remove(kind);
    List<String> names =
        RESOLUTIONS.stream()
            .map(each -> CallerSketch.key(keys, kind, each, each.period(drainedAt)))
            .toList();
    List<CompletableFuture<String>> reads =
        names.stream().map(name -> session.send(open -> open.commands().get(name))).toList();
    List<String> arguments = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      String stored = redis.await(reads.get(i), timeout, false);
      String merged = CallerSketch.parse(stored).plus(latest).toJson();
      wasLarge |= merged.length() > SMALL_SKETCH_LENGTH;
      String ttl = Long.toString(RESOLUTIONS.get(i).ttl().toSeconds());
      Collections.addAll(arguments, version(stored), merged, ttl);
    }
    if (redis.await(REPLACE_SCRIPT.run(session, names, arguments), timeout, true).contains(0L)) {
      unsent.put(kind, latest);
    }
  }

  private static String version(@Nullable String stored) {
    Matcher start = VERSION.matcher(stored == null ? "" : stored);
    return start.lookingAt() ? start.group() : "";
  }
}
