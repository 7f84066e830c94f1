package dev.ratectl.rules.stats;

import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.LongStream;

/**
 * Buffers the number of requests that spent quota, by the tenth of a second in which each was
 * decided. The other statistics go by the time of the flush, so after an outage of Redis they show
 * a burst that never happened.
 */
final class SpentQuota {
  static final Duration TICK = Duration.ofMillis(100);

  /** For how long the counts are kept, both here and in Redis. */
  static final Duration RETENTION = Duration.ofMinutes(5);

  /** The only member of {@link StatisticsSeries#DATED}. */
  static final String DATED_MEMBER = "requests";

  /** Redis keeps the minutes in a ring of keys, each of which expires before its next turn. */
  private static final int RING_SIZE = 10;

  private static final Duration TTL = RETENTION.plusMinutes(1);

  /** After this time, no thread is still about to add to a tick. */
  private static final Duration SETTLED = Duration.ofSeconds(2);

  private static final LuaScript ADD_SCRIPT = LuaScript.load(SpentQuota.class, "add_spent.lua");

  private final Map<Long, LongAdder> ticks = new ConcurrentHashMap<>();

  static String key(Keys keys, long minute) {
    return keys.statistics("spent", TimeResolution.MINUTE.step(), minute % RING_SIZE);
  }

  /** Sums those of the allowed requests that an enforced rule allowed. */
  static long underRules(Map<String, Long> allowedByRule) {
    return allowedByRule.entrySet().stream()
        .filter(rule -> !rule.getKey().equals(Rule.ALLOW_LIST))
        .filter(rule -> !rule.getKey().endsWith(Traffic.SHADOW))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  void add() {
    long now = System.nanoTime();
    long start = now - Math.floorMod(now, TICK.toNanos());
    LongAdder count = ticks.get(start);
    if (count == null) {
      count = ticks.computeIfAbsent(start, unused -> new LongAdder());
      ticks.keySet().removeIf(old -> now - old > RETENTION.toNanos());
    }
    count.increment();
  }

  /** Sends the counts and forgets them. */
  CompletableFuture<?> send(Session session, Keys keys) {
    long now = System.nanoTime();
    List<String> counts = new ArrayList<>();
    for (var each = ticks.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<Long, LongAdder> tick = each.next();
      Duration age = Duration.ofNanos(now - tick.getKey());
      if (age.compareTo(SETTLED) > 0) {
        each.remove();
      }
      long count = tick.getValue().sumThenReset();
      if (count > 0) {
        Collections.addAll(counts, Long.toString(age.toMillis()), Long.toString(count));
      }
    }
    if (counts.isEmpty()) {
      return CompletableFuture.completedFuture(null);
    }
    counts.addAll(0, List.of(Long.toString(TTL.toSeconds()), Long.toString(TICK.toMillis())));
    List<String> ring = LongStream.range(0, RING_SIZE).mapToObj(turn -> key(keys, turn)).toList();
    return ADD_SCRIPT.run(session, ring, counts);
  }
}
