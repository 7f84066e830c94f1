package dev.ratectl.rules.limit;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * A store for one thread, which needs no locks or timers. It sweeps out expired counters whenever
 * it has doubled. If it is still full then, it evicts the least recently seen callers.
 */
final class SingleThreadCounterStore implements CounterStore {
  private static final long MIN_BYTES_BETWEEN_SWEEPS = 32 << 10;

  private final Map<Key, CallerCounters> byLastUse = new LinkedHashMap<>(16, 0.75f, true);
  private final LongSupplier epochMillis;
  private final long maxBytes;
  private long bytes;
  private long sweepAtBytes;
  private boolean overflowed;

  SingleThreadCounterStore(LongSupplier epochMillis, long maxBytes) {
    this.epochMillis = epochMillis;
    this.maxBytes = maxBytes;
  }

  @Override
  public <T> T update(Key key, Function<CallerCounters, T> work) {
    CallerCounters counters = byLastUse.get(key);
    if (counters == null) {
      counters = new CallerCounters();
      byLastUse.put(key, counters);
    } else {
      bytes -= key.bytesWith(counters);
    }
    T result = work.apply(counters);
    bytes += key.bytesWith(counters);
    if (bytes > sweepAtBytes) {
      sweep();
    }
    return result;
  }

  @Override
  public boolean hasOverflowed() {
    return overflowed;
  }

  @Override
  public long size() {
    sweep();
    return byLastUse.size();
  }

  private void sweep() {
    long now = epochMillis.getAsLong();
    remove(counters -> counters.millisUntilExpiry(now) == 0);
    if (bytes > maxBytes) {
      overflowed = true;
      remove(counters -> bytes > maxBytes);
    }
    // The margin keeps a full store from being swept for each new caller. It fits in the heap,
    // because an entry here is smaller than one of the cache, for which the sizes were measured.
    sweepAtBytes = Math.min(2 * bytes + MIN_BYTES_BETWEEN_SWEEPS, maxBytes + maxBytes / 16);
  }

  private void remove(Predicate<CallerCounters> unwanted) {
    for (var entries = byLastUse.entrySet().iterator(); entries.hasNext(); ) {
      Map.Entry<Key, CallerCounters> entry = entries.next();
      if (unwanted.test(entry.getValue())) {
        bytes -= entry.getKey().bytesWith(entry.getValue());
        entries.remove();
      }
    }
  }
}
