package dev.ratectl.rules.limit;

import dev.ratectl.rules.limit.CallerCounters.Mode;
import dev.ratectl.rules.model.Charge;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jetbrains.annotations.ApiStatus;

/**
 * A limiter that keeps its counters in memory and uses the given clock. It forgets a caller whose
 * usage has expired by that clock.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class MemoryLimiter implements Limiter {
  /** The size of an ordinary counter, including its caller's id and its hash table entry. */
  public static final int BYTES_PER_COUNTER = 320;

  private final LongSupplier epochMillis;
  private final CounterStore store;

  /**
   * The store makes one charge atomic, so single charges share this lock. A request with several
   * holds it alone, so that nothing is spent between its check and its own spending.
   */
  private final ReadWriteLock layersLock = new StampedLock().asReadWriteLock();

  /**
   * Creates an empty limiter that is thread-safe.
   *
   * @param maxCounters above this number, the least frequently seen callers are evicted and start
   *     from zero; a sliding window with many entries, or a long id, counts as more than one
   */
  public MemoryLimiter(LongSupplier epochMillis, long maxCounters) {
    this(epochMillis, new ConcurrentCounterStore(epochMillis, bytesOf(maxCounters)));
  }

  private MemoryLimiter(LongSupplier epochMillis, CounterStore store) {
    this.epochMillis = epochMillis;
    this.store = store;
  }

  /** Creates a faster one for a single thread, which evicts the least recently seen callers. */
  public static MemoryLimiter forOneThread(LongSupplier epochMillis, long maxCounters) {
    return new MemoryLimiter(
        epochMillis, new SingleThreadCounterStore(epochMillis, bytesOf(maxCounters)));
  }

  @Override
  public Verdict spend(Charge charge, long cost) {
    Function<CallerCounters, Verdict> spend =
        counters -> counters.decide(charge.quota(), cost, epochMillis.getAsLong(), Mode.SPEND);
    if (store instanceof SingleThreadCounterStore) {
      return withCounters(charge, spend);
    }
    Lock lock = layersLock.readLock();
    lock.lock();
    try {
      return withCounters(charge, spend);
    } finally {
      lock.unlock();
    }
  }

  @Override
  public Verdict peek(Charge charge, long cost) {
    return withCounters(
        charge,
        counters -> counters.decide(charge.quota(), cost, epochMillis.getAsLong(), Mode.PEEK));
  }

  @Override
  public LayeredVerdict spendAll(List<Charge> charges, long cost) {
    if (charges.size() == 1) {
      return new LayeredVerdict(charges, List.of(spend(charges.get(0), cost)));
    }
    Lock lock = layersLock.writeLock();
    lock.lock();
    try {
      long now = epochMillis.getAsLong();
      boolean fits = decideEach(charges, cost, now, Mode.PEEK).allowed();
      return decideEach(charges, cost, now, fits ? Mode.SPEND : Mode.DENIED_ELSEWHERE);
    } finally {
      lock.unlock();
    }
  }

  /** Checks whether {@link #spendAll} would allow the cost now, without changing anything. */
  public LayeredVerdict peekAll(List<Charge> charges, long cost) {
    return new LayeredVerdict(charges, charges.stream().map(charge -> peek(charge, cost)).toList());
  }

  @Override
  public boolean reset(Charge charge) {
    return withCounters(
        charge, counters -> counters.reset(charge.quota(), epochMillis.getAsLong()));
  }

  /** Returns whether it ever evicted a caller because it was full. */
  public boolean hasOverflowed() {
    return store.hasOverflowed();
  }

  /** Returns how many callers it holds, counting each caller once per rule. */
  long size() {
    return store.size();
  }

  private static long bytesOf(long counters) {
    return Math.min(counters, Integer.MAX_VALUE) * BYTES_PER_COUNTER;
  }

  private LayeredVerdict decideEach(List<Charge> charges, long cost, long now, Mode mode) {
    List<Verdict> verdicts = new ArrayList<>(charges.size());
    for (Charge charge : charges) {
      verdicts.add(
          withCounters(charge, counters -> counters.decide(charge.quota(), cost, now, mode)));
    }
    return new LayeredVerdict(charges, verdicts);
  }

  private <T> T withCounters(Charge charge, Function<CallerCounters, T> work) {
    return store.update(
        new CounterStore.Key(charge.rule(), charge.quota().algorithm(), charge.caller()), work);
  }
}
