package dev.ratectl.rules.stats;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts requests by the name of a rule, without a lock. A name stays once it has been counted. */
final class CountsByRule {

  private final Map<String, LongAdder> counts = new ConcurrentHashMap<>();

  void increment(String rule) {
    LongAdder count = counts.get(rule);
    (count != null ? count : counts.computeIfAbsent(rule, unused -> new LongAdder())).increment();
  }

  boolean isEmpty() {
    return counts.values().stream().allMatch(count -> count.sum() == 0);
  }

  /** Returns the counts that are not zero, and starts from zero. No increment is lost. */
  HeavyHitters.Summary<String> drain() {
    Map<String, Long> taken = new HashMap<>();
    counts.forEach((rule, count) -> taken.put(rule, count.sumThenReset()));
    taken.values().removeIf(count -> count == 0);
    return new HeavyHitters.Summary<>(taken, 0);
  }
}
