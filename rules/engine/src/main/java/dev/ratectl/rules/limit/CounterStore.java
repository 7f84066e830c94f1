package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a {@link MemoryLimiter} keeps each caller's counters, within a bound on their size. */
interface CounterStore {
  /** Names the counters of one caller under one rule. */
  record Key(String rule, Algorithm algorithm, Caller caller) implements Comparable<Key> {
    private static final int TYPICAL_ID_LENGTH = 16;

    /** Returns the heap that this key takes together with its counters. */
    int bytesWith(CallerCounters counters) {
      return MemoryLimiter.BYTES_PER_COUNTER
          + counters.extraBytes()
          + 2 * Math.max(0, caller.id().length() - TYPICAL_ID_LENGTH);
    }

    /** The generated method also hashes two enums, which costs time and tells few keys apart. */
    @Override
    public int hashCode() {
      return 31 * rule.hashCode() + caller.id().hashCode();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && caller.equals(key.caller)
          && rule.equals(key.rule)
          && algorithm == key.algorithm;
    }

    /** Comparable keys keep the hash table fast even if user ids are crafted to collide. */
    @Override
    public int compareTo(Key other) {
      return caller.compareTo(other.caller);
    }
  }

  /** Applies the work to a key's counters, which are created if there are none. */
  <T> T update(Key key, Function<CallerCounters, T> work);

  /** Returns whether it ever evicted counters that were in use. */
  boolean hasOverflowed();

  /** Returns how many keys have counters in use. */
  long size();
}
