package dev.ratectl.rules.enforce;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Charge;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Caches denials that Redis would only repeat. A denial is cached while its limit has nothing left.
 * No process can spend until more quota becomes available, so only a reset can change the answer.
 * On a cluster a refund could too, so its user offers it only denials that no refund can reach.
 */
final class DenialCache {
  private static final int MAX_ENTRIES = 50_000;
  private static final int MAX_CALLER_ID_LENGTH = 256;

  /** The charge includes the limits, so a changed rule never matches an old denial. */
  private record CacheKey(Charge charge, long cost) implements Comparable<CacheKey> {
    /** Leaves out the quota, which is slow to hash and almost always follows from the rule. */
    @Override
    public int hashCode() {
      return 31 * charge.caller().id().hashCode() + charge.rule().hashCode() + Long.hashCode(cost);
    }

    /** Comparable keys keep the hash table fast even if user ids are crafted to collide. */
    @Override
    public int compareTo(CacheKey other) {
      return charge.caller().compareTo(other.charge.caller());
    }
  }

  /**
   * A cached denial. Redis decided at some moment between the two times, so to be safe the entry's
   * expiry is measured from the earlier one, and the reported waits from the later one.
   */
  private record CachedDenial(Decision decision, long askedAt, long answeredAt, long ttlNanos) {}

  private final Cache<CacheKey, CachedDenial> denials =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MAX_ENTRIES).build();

  /** Returns the cached denial with the longest wait among a request's layers. */
  @Nullable Decision lookUp(List<Charge> layers, long cost, long now) {
    Decision longest = null;
    for (int i = 0; i < layers.size(); i++) {
      Decision denial = lookUp(layers.get(i), cost, now);
      if (denial != null && (longest == null || waitOf(denial).compareTo(waitOf(longest)) > 0)) {
        longest = denial;
      }
    }
    return longest;
  }

  @Nullable Decision lookUp(Charge charge, long cost, long now) {
    CacheKey key = new CacheKey(charge, cost);
    CachedDenial denial = denials.getIfPresent(key);
    if (denial == null) {
      return null;
    }
    if (now - denial.askedAt() >= denial.ttlNanos()) {
      denials.invalidate(key);
      return null;
    }
    long elapsed = Math.max(0, now - denial.answeredAt());
    Allowance cached = requireNonNull(denial.decision().allowance());
    return new Decision(
        Outcome.LIMITED,
        charge.rule(),
        new Allowance(cached.limit(), 0, cached.reset().minusNanos(elapsed)),
        waitOf(denial.decision()).minusNanos(elapsed),
        false,
        List.of());
  }

  /** Caches each layer's own denial, which also holds for other requests that share its counter. */
  void putIfCacheable(LayeredVerdict layers, long cost, long askedAt) {
    for (int i = 0; i < layers.charges().size(); i++) {
      Charge charge = layers.charges().get(i);
      Verdict verdict = layers.verdicts().get(i);
      if (verdict.retryAfter() != null
          && verdict.allowance().remaining() == 0
          && charge.caller().id().length() <= MAX_CALLER_ID_LENGTH) {
        // Redis's clock counts whole milliseconds, so the last millisecond may be almost over.
        long ttlNanos = MILLISECONDS.toNanos(verdict.allowance().reset().toMillis() - 1);
        denials.put(
            new CacheKey(charge, cost),
            new CachedDenial(
                Decision.of(charge, verdict, false), askedAt, System.nanoTime(), ttlNanos));
      }
    }
  }

  private static Duration waitOf(Decision denial) {
    return requireNonNull(denial.retryAfter());
  }
}
