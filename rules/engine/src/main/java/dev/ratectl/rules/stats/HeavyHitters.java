package dev.ratectl.rules.stats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jetbrains.annotations.ApiStatus;

/**
 * Finds the most frequent keys in bounded memory, by lossy counting. When it is full, it drops the
 * half with the lowest counts. Each key added later is credited with the highest count that it
 * could have lost, so a flood of light keys cannot keep a heavy one out.
 *
 * <p>A count is never too high. After N additions it is too low by at most 2N / capacity, and it is
 * exact while there are no more keys than the capacity. The class is thread-safe.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class HeavyHitters<K extends Comparable<? super K>> {
  /**
   * Some keys with their counts.
   *
   * @param maxUndercount the most that any key's count is too low by, where a key that is left out
   *     has a count of zero
   */
  public record Summary<K>(Map<K, Long> counts, long maxUndercount) {}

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
  private Map<K, Entry> entries = new HashMap<>();
  private long maxError;
  private long total;

  public HeavyHitters(int capacity) {
    this.capacity = capacity;
  }

  public synchronized void add(K key) {
    total++;
    Entry entry = entries.get(key);
    if (entry == null) {
      entry = new Entry(maxError);
      entries.put(key, entry);
    }
    entry.count++;
    if (entries.size() > capacity) {
      maxError =
          entries.values().stream().mapToLong(Entry::upperBound).sorted().toArray()[capacity / 2];
      entries.values().removeIf(each -> each.upperBound() <= maxError);
    }
  }

  /** Returns the number of additions, which is exact. */
  public synchronized long total() {
    return total;
  }

  public synchronized boolean isExact() {
    return maxError == 0;
  }

  /** Returns the keys with the highest counts, largest first. */
  public synchronized Map<K, Long> top(int limit) {
    Map<K, Long> counts = new HashMap<>();
    entries.forEach((key, entry) -> counts.put(key, entry.count));
    return Statistics.largest(counts, limit);
  }

  /**
   * Returns the keys that may be the most frequent, and starts from zero. With a limit of at most
   * half the capacity, the summary's error is at most N / limit.
   */
  public Summary<K> drain(int limit) {
    Map<K, Entry> taken;
    long error;
    synchronized (this) {
      taken = entries;
      error = maxError;
      entries = new HashMap<>();
      maxError = 0;
      total = 0;
    }
    List<Map.Entry<K, Entry>> ranked = new ArrayList<>(taken.entrySet());
    ranked.sort((a, b) -> Long.compare(b.getValue().upperBound(), a.getValue().upperBound()));
    Map<K, Long> counts = new HashMap<>();
    ranked.stream().limit(limit).forEach(kept -> counts.put(kept.getKey(), kept.getValue().count));
    // Every upper bound is above the error, so the first key that is left out sets the new one.
    return new Summary<>(
        counts, ranked.size() > limit ? ranked.get(limit).getValue().upperBound() : error);
  }
}
