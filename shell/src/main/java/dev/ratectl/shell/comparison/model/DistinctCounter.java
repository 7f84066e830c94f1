package dev.ratectl.shell.comparison.model;

import java.util.HashSet;
import java.util.Set;

/**
 * Counts distinct callers in bounded memory. The count is exact up to the capacity. Beyond that it
 * is an estimate by adaptive sampling: only hashes that end in {@code zeroBits} zero bits are kept,
 * and each represents 2^zeroBits callers.
 */
final class DistinctCounter {
  private final int capacity;
  private final Set<Long> kept = new HashSet<>();
  private int zeroBits;

  DistinctCounter(int capacity) {
    this.capacity = capacity;
  }

  void add(String caller) {
    long hash = hash(caller);
    if (isKept(hash) && kept.add(hash) && kept.size() > capacity) {
      zeroBits++;
      kept.removeIf(each -> !isKept(each));
    }
  }

  long count() {
    return (long) kept.size() << zeroBits;
  }

  boolean isEstimate() {
    return zeroBits > 0;
  }

  private boolean isKept(long hash) {
    return Long.numberOfTrailingZeros(hash) >= zeroBits;
  }

  /** The 32 bits of {@code String.hashCode} would collide among a hundred thousand addresses. */
  private static long hash(String text) {
    long hash = 0;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash + text.charAt(i)) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 32;
    }
    return hash;
  }
}
