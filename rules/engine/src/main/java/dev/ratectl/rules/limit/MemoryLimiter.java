package dev.ratectl.rules.limit;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.RemovalCause;
import dev.ratectl.rules.limit.CallerCounters.Mode;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jetbrains.annotations.ApiStatus;

/**
 * A limiter that keeps its counters in memory and uses the given clock. It is thread-safe, and
 * evicts a caller as soon as the usage has expired by that clock.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class MemoryLimiter implements Limiter {
  /** The size of an ordinary counter, including its caller's id and its hash table entry. */
  public static final int BYTES_PER_COUNTER = 320;

  private static final int TYPICAL_ID_LENGTH = 16;

  private record CounterKey(String rule, Algorithm algorithm, Caller caller)
      implements Comparable<CounterKey> {
    /** Comparable keys keep the hash table fast even if user ids are crafted to collide. */
    @Override
    public int compareTo(CounterKey other) {
      return caller.compareTo(other.caller);
    }
  }

  private final LongSupplier epochMillis;
  private final Cache<CounterKey, CallerCounters> cache;

  /**
   * The cache makes one charge atomic, so single charges share this lock. A request with several
   * holds it alone, so that nothing is spent between its check and its own spending.
   */
  private final ReadWriteLock layersLock = new StampedLock().asReadWriteLock();

  private volatile boolean overflowed;

  /**
   * Creates an empty limiter.
   *
   * @param maxCounters above this number, the least frequently seen callers are evicted and start
   *     from zero; a sliding window with many entries, or a long id, counts as more than one
   */
  public MemoryLimiter(LongSupplier epochMillis, long maxCounters) {
    this(epochMillis, maxCounters, Runnable::run);
  }

  /** Creates one that leaves it to the executor when expired and surplus counters are evicted. */
  public MemoryLimiter(LongSupplier epochMillis, long maxCounters, Executor eviction) {
    this.epochMillis = epochMillis;
    this.cache =
        Caffeine.newBuilder()
            .executor(eviction)
            .ticker(() -> MILLISECONDS.toNanos(epochMillis.getAsLong()))
            .expireAfter(
                Expiry.writing(
                    (CounterKey key, CallerCounters counters) ->
                        Duration.ofMillis(counters.millisUntilExpiry(epochMillis.getAsLong()))))
            .maximumWeight(Math.min(maxCounters, Integer.MAX_VALUE) * BYTES_PER_COUNTER)
            .weigher(
                (CounterKey key, CallerCounters counters) ->
                    BYTES_PER_COUNTER
                        + counters.extraBytes()
                        + 2 * Math.max(0, key.caller().id().length() - TYPICAL_ID_LENGTH))
            .evictionListener(
                (key, counters, cause) -> {
                  if (cause == RemovalCause.SIZE) {
                    overflowed = true;
                  }
                })
            .build();
  }

  @Override
  public Verdict spend(Charge charge, long cost) {
    Lock lock = layersLock.readLock();
    lock.lock();
    try {
      return withCounters(
          charge,
          counters -> counters.decide(charge.quota(), cost, epochMillis.getAsLong(), Mode.SPEND));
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
    return overflowed;
  }

  /** Returns how many callers it holds, counting each caller once per rule. */
  long size() {
    cache.cleanUp();
    return cache.estimatedSize();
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
    AtomicReference<T> result = new AtomicReference<>();
    cache
        .asMap()
        .compute(
            new CounterKey(charge.rule(), charge.quota().algorithm(), charge.caller()),
            (key, existing) -> {
              CallerCounters counters = existing == null ? new CallerCounters() : existing;
              result.set(work.apply(counters));
              return counters;
            });
    return requireNonNull(result.get());
  }
}
