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

  /** A key with its count, and the part of that count which was marked. */
  record Hitter<K>(K key, long count, long marked) {}

  /** A {@link Summary} in order, with the marked counts and the exact totals of all keys. */
  record Ranking<K>(List<Hitter<K>> hitters, long total, long totalMarked, long maxUndercount) {}

  private static final class Entry {
    private final long credit;
    private long count;
    private long marked;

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
  private long totalMarked;

  public HeavyHitters(int capacity) {
    this.capacity = capacity;
  }

  public void add(K key) {
    add(key, 1, 0);
  }

  /** Adds a key many times. Some of those may be marked, which does not affect its rank. */
  synchronized void add(K key, long count, long marked) {
    total += count;
    totalMarked += marked;
    Entry entry = entries.get(key);
    if (entry == null) {
      entry = new Entry(maxError);
      entries.put(key, entry);
    }
    entry.count += count;
    entry.marked += marked;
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
    Ranking<K> ranking = drainRanking(limit);
    Map<K, Long> counts = new HashMap<>();
    ranking.hitters().forEach(hitter -> counts.put(hitter.key(), hitter.count()));
    return new Summary<>(counts, ranking.maxUndercount());
  }

  Ranking<K> drainRanking(int limit) {
    Map<K, Entry> taken;
    long error;
    long count;
    long marked;
    synchronized (this) {
      taken = entries;
      error = maxError;
      count = total;
      marked = totalMarked;
      entries = new HashMap<>();
      maxError = 0;
      total = 0;
      totalMarked = 0;
    }
    List<Map.Entry<K, Entry>> ranked = new ArrayList<>(taken.entrySet());
    ranked.sort((a, b) -> Long.compare(b.getValue().upperBound(), a.getValue().upperBound()));
    List<Hitter<K>> hitters =
        ranked.stream()
            .limit(limit)
            .map(kept -> new Hitter<>(kept.getKey(), kept.getValue().count, kept.getValue().marked))
            .toList();
    // Every upper bound is above the error, so the first key that is left out sets the new one.
    return new Ranking<>(
        hitters,
        count,
        marked,
        ranked.size() > limit ? ranked.get(limit).getValue().upperBound() : error);
  }
}
