package dev.ratectl.rules.suggest;

import java.util.Map;
import java.util.TreeMap;

/** The peaks of all callers under one limit. Most are equal, so it counts callers by peak. */
final class PeakDistribution {
  private final TreeMap<Long, Long> callersByPeak = new TreeMap<>();
  private long callers;

  void add(long peak) {
    callersByPeak.merge(peak, 1L, Long::sum);
    callers++;
  }

  long at(Percentile percentile) {
    long remaining = percentile.rank(callers);
    for (Map.Entry<Long, Long> entry : callersByPeak.entrySet()) {
      remaining -= entry.getValue();
      if (remaining <= 0) {
        return entry.getKey();
      }
    }
    throw new IllegalStateException("no caller was measured");
  }

  long max() {
    return callersByPeak.lastKey();
  }

  long callers() {
    return callers;
  }

  long callersAbove(long limit) {
    return callersByPeak.tailMap(limit, false).values().stream().mapToLong(Long::longValue).sum();
  }
}
