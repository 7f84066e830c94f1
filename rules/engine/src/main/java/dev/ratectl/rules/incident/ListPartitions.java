package dev.ratectl.rules.incident;

import java.util.ArrayList;
import java.util.List;

/** Splits a long list, so that no single call to a store is large. */
final class ListPartitions {
  private ListPartitions() {}

  static <T> List<List<T>> of(List<T> all, int size) {
    List<List<T>> batches = new ArrayList<>();
    for (int from = 0; from < all.size(); from += size) {
      batches.add(all.subList(from, Math.min(from + size, all.size())));
    }
    return batches;
  }
}
