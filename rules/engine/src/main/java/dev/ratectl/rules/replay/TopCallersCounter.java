package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Caller;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the top callers in bounded memory, by lossy counting. When it is full, it drops the half
 * with the lowest counts. Each caller added later is credited with the highest count that it could
 * have lost, so a flood of light callers cannot keep a heavy one out.
 */
final class TopCallersCounter {
  private static final class Entry {
    private final long credit;
    private long count;

    Entry(long credit) {
      this.credit = credit;
    }

    long upperBound() {
      return credit + count;
    }
  }

  private final int capacity;
  private final Map<Caller, Entry> entries = new HashMap<>();
  private long maxError;
  private long total;

  TopCallersCounter(int capacity) {
    this.capacity = capacity;
  }

  void add(Caller caller) {
    total++;
    entries.computeIfAbsent(caller, unused -> new Entry(maxError)).count++;
    if (entries.size() > capacity) {
      maxError =
          entries.values().stream().mapToLong(Entry::upperBound).sorted().toArray()[capacity / 2];
      entries.values().removeIf(entry -> entry.upperBound() <= maxError);
    }
  }

  long total() {
    return total;
  }

  boolean isExact() {
    return maxError == 0;
  }

  /** Returns the callers with the highest counts. Each count is a guaranteed lower bound. */
  List<ReplayResult.CallerCount> top(int limit) {
    return entries.entrySet().stream()
        .map(entry -> new ReplayResult.CallerCount(entry.getKey(), entry.getValue().count))
        .sorted(
            Comparator.comparingLong(ReplayResult.CallerCount::requests)
                .reversed()
                .thenComparing(ReplayResult.CallerCount::caller))
        .limit(limit)
        .toList();
  }
}
