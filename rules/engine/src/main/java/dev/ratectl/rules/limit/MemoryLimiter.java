package dev.ratectl.rules.limit;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.RemovalCause;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.LongSupplier;

/**
 * A limiter that keeps its counters in memory and uses the given clock. It is thread-safe, and
 * evicts a caller as soon as the usage has expired by that clock.
 */
public final class MemoryLimiter implements Limiter {
  /** The size of an ordinary counter, including its caller's id and its hash table entry. */
  public static final int BYTES_A_COUNTER = 320;

  private static final int ORDINARY_ID = 16;

  private record Owner(String rule, Algorithm algorithm, Caller caller)
      implements Comparable<Owner> {
    /** Comparable keys keep the hash table fast even if user ids are crafted to collide. */
    @Override
    public int compareTo(Owner other) {
      return caller.compareTo(other.caller);
    }
  }

  private final LongSupplier epochMillis;
  private final Cache<Owner, Account> accounts;
  private volatile boolean overflowed;

  /**
   * Creates an empty limiter.
   *
   * @param mostCounters above this number, the least frequently seen callers are evicted and start
   *     from zero; a sliding window with many entries, or a long id, counts as more than one
   */
  public MemoryLimiter(LongSupplier epochMillis, long mostCounters) {
    this.epochMillis = epochMillis;
    this.accounts =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(() -> MILLISECONDS.toNanos(epochMillis.getAsLong()))
            .expireAfter(
                Expiry.writing(
                    (Owner owner, Account account) ->
                        Duration.ofMillis(account.life(epochMillis.getAsLong()))))
            .maximumWeight(Math.min(mostCounters, Integer.MAX_VALUE) * BYTES_A_COUNTER)
            .weigher(
                (Owner owner, Account account) ->
                    BYTES_A_COUNTER
                        + account.extraBytes()
                        + 2 * Math.max(0, owner.caller().id().length() - ORDINARY_ID))
            .evictionListener(
                (owner, account, cause) -> {
                  if (cause == RemovalCause.SIZE) {
                    overflowed = true;
                  }
                })
            .build();
  }

  @Override
  public Verdict spend(Charge charge, long cost) {
    return with(charge, a -> a.decide(charge.quota(), cost, epochMillis.getAsLong(), true));
  }

  @Override
  public Verdict peek(Charge charge, long cost) {
    return with(charge, a -> a.decide(charge.quota(), cost, epochMillis.getAsLong(), false));
  }

  @Override
  public boolean reset(Charge charge) {
    return with(charge, a -> a.reset(charge.quota(), epochMillis.getAsLong()));
  }

  /** Returns whether it ever evicted a caller because it was full. */
  public boolean hasOverflowed() {
    return overflowed;
  }

  /** Returns how many callers it holds, counting each caller once per rule. */
  long size() {
    accounts.cleanUp();
    return accounts.estimatedSize();
  }

  private <T> T with(Charge charge, Function<Account, T> work) {
    AtomicReference<T> result = new AtomicReference<>();
    accounts
        .asMap()
        .compute(
            new Owner(charge.rule(), charge.quota().algorithm(), charge.caller()),
            (owner, known) -> {
              Account account = known == null ? new Account() : known;
              result.set(work.apply(account));
              return account;
            });
    return requireNonNull(result.get());
  }
}
