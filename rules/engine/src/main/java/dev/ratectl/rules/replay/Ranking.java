package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Caller;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts by caller in bounded memory, by lossy counting. When it is full it drops the lighter half,
 * and each caller who comes later is credited with the most that it could have lost, so a heavy
 * caller cannot be kept out by a flood of light ones.
 */
final class Ranking {
  private static final class Entry {
    private final long credit;
    private long count;

    Entry(long credit) {
      this.credit = credit;
    }

    long atMost() {
      return credit + count;
    }
  }

  private final int capacity;
  private final Map<Caller, Entry> entries = new HashMap<>();
  private long mostLost;
  private long total;

  Ranking(int capacity) {
    this.capacity = capacity;
  }

  void add(Caller caller) {
    total++;
    entries.computeIfAbsent(caller, unused -> new Entry(mostLost)).count++;
    if (entries.size() > capacity) {
      mostLost =
          entries.values().stream().mapToLong(Entry::atMost).sorted().toArray()[capacity / 2];
      entries.values().removeIf(entry -> entry.atMost() <= mostLost);
    }
  }

  long total() {
    return total;
  }

  boolean isExact() {
    return mostLost == 0;
  }

  /** The heaviest callers, each with the count that is certain. */
  List<ReplayResult.CallerCount> top(int most) {
    return entries.entrySet().stream()
        .map(entry -> new ReplayResult.CallerCount(entry.getKey(), entry.getValue().count))
        .sorted(
            Comparator.comparingLong(ReplayResult.CallerCount::requests)
                .reversed()
                .thenComparing(ReplayResult.CallerCount::caller))
        .limit(most)
        .toList();
  }
}
