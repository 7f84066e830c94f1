package dev.ratectl.shell.compare.model;

import java.util.HashSet;
import java.util.Set;

/**
 * Counts distinct callers in bounded memory. It is exact until it is full. From then on it keeps
 * only the hashes that end in so many zero bits, and each stands for that power of two.
 */
final class Census {
  private final int room;
  private final Set<Long> kept = new HashSet<>();
  private int zeroBits;

  Census(int room) {
    this.room = room;
  }

  void add(String caller) {
    long hash = hash(caller);
    if (isKept(hash) && kept.add(hash) && kept.size() > room) {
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

  /** A string's own 32 bits would collide among a hundred thousand addresses. */
  private static long hash(String text) {
    long hash = 0;
    for (int i = 0; i < text.length(); i++) {
      hash = (hash + text.charAt(i)) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 32;
    }
    return hash;
  }
}
