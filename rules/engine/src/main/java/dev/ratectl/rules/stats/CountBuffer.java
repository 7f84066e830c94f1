package dev.ratectl.rules.stats;

import dev.ratectl.rules.stats.Tally.Result;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Exact counts of the latest requests by key. For a key that it already holds, counting is one
 * look-up and one atomic addition, with no lock and no allocation. The counts move on to a sink
 * when the buffer is emptied, which also happens whenever it is full.
 *
 * <p>Keys are comparable, which keeps the table fast even if they are crafted to collide.
 */
final class CountBuffer<K extends Comparable<? super K>> {
  /** Receives one key's counts. Violations are among the denials, and those among the requests. */
  interface Sink<K> {
    void accept(K key, long requests, long denied, long violations);
  }

  /** Marks a counter that has gone to the sink. No number of late additions makes it positive. */
  private static final long RETIRED = Long.MIN_VALUE;

  private static final int ALLOWED = 0;
  private static final int REFUSED = 1;
  private static final int VIOLATIONS = 2;
  private static final int SLOTS = 3;

  private final Map<K, AtomicLongArray> counters = new ConcurrentHashMap<>();
  private final int capacity;
  private final Sink<K> sink;

  CountBuffer(int capacity, Sink<K> sink) {
    this.capacity = capacity;
    this.sink = sink;
  }

  void add(K key, Result result) {
    int slot =
        switch (result) {
          case ALLOWED -> ALLOWED;
          case REFUSED -> REFUSED;
          case VIOLATION -> VIOLATIONS;
        };
    AtomicLongArray counts = counters.get(key);
    while (counts == null || counts.getAndIncrement(slot) < 0) {
      if (counters.size() >= capacity) {
        emptyIfFull();
      }
      counts = counters.computeIfAbsent(key, absent -> new AtomicLongArray(SLOTS));
    }
  }

  synchronized void empty() {
    counters.forEach(
        (key, counts) -> {
          // Remove it first, so that a thread that finds a counter retired gets a new one.
          counters.remove(key);
          long allowed = counts.getAndSet(ALLOWED, RETIRED);
          long refused = counts.getAndSet(REFUSED, RETIRED);
          long violations = counts.getAndSet(VIOLATIONS, RETIRED);
          long denied = refused + violations;
          if (allowed + denied > 0) {
            sink.accept(key, allowed + denied, denied, violations);
          }
        });
  }

  private synchronized void emptyIfFull() {
    if (counters.size() >= capacity) {
      empty();
    }
  }
}
