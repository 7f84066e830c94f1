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
 * Counts in this process, by a clock that it is given. It is thread-safe, and forgets a caller as
 * soon as that clock makes the usage void.
 */
public final class MemoryLimiter implements Limiter {
  /** An ordinary counter, with its caller's id and its place in the table. */
  public static final int BYTES_A_COUNTER = 320;

  private static final int ORDINARY_ID = 16;

  private record Owner(String rule, Algorithm algorithm, Caller caller)
      implements Comparable<Owner> {
    /** Being comparable keeps the table quick when user ids are chosen to collide. */
    @Override
    public int compareTo(Owner other) {
      return caller.compareTo(other.caller);
    }
  }

  private final LongSupplier epochMillis;
  private final Cache<Owner, Account> accounts;
  private volatile boolean overflowed;

  /**
   * Makes an empty limiter.
   *
   * @param mostCounters past this, the callers seen least often start afresh; a sliding window with
   *     many entries, or a long id, counts as more than one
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

  /** Whether it ever forgot a caller for lack of room. */
  public boolean hasOverflowed() {
    return overflowed;
  }

  /** How many callers it holds, counting each once for each rule. */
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
