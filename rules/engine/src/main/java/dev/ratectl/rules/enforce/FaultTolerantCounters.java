package dev.ratectl.rules.enforce;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.FailureStreak;
import dev.ratectl.rules.counter.PendingDecision;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.counter.ScriptErrors;
import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Decides charges in Redis, after checking the denial cache. If Redis returns no verdict, it
 * applies the rule's {@code on_failure}.
 */
final class FaultTolerantCounters implements DecisionPipeline.Counters {
  private static final int MAX_LOCAL_COUNTERS = 100_000;
  private static final Duration RETRY_WHEN_UNREACHABLE = Duration.ofSeconds(1);

  private final RedisLimiter redis;
  private final ScriptErrors errors;
  private final FailureStreak failures = new FailureStreak();
  private final MemoryLimiter local =
      new MemoryLimiter(System::currentTimeMillis, MAX_LOCAL_COUNTERS);
  private volatile DenialCache denials = new DenialCache();

  FaultTolerantCounters(RedisLimiter redis, ScriptErrors errors) {
    this.redis = redis;
    this.errors = errors;
  }

  @Override
  public List<Decision> decide(List<Charge> charges, long cost) {
    // Read the field once, so that a denial from before a reset goes into the discarded cache.
    DenialCache cache = denials;
    long now = System.nanoTime();
    Decision[] decisions = new Decision[charges.size()];
    List<Charge> uncached = new ArrayList<>(decisions.length);
    for (int i = 0; i < decisions.length; i++) {
      Decision cached = cache.lookUp(charges.get(i), cost, now);
      if (cached == null) {
        uncached.add(charges.get(i));
      } else {
        decisions[i] = cached;
      }
    }
    if (!uncached.isEmpty()) {
      Iterator<PendingDecision> pending = redis.submit(uncached, cost).iterator();
      for (int i = 0; i < decisions.length; i++) {
        if (decisions[i] == null) {
          Charge charge = charges.get(i);
          try {
            decisions[i] = Decision.of(charge, pending.next().await(), false);
            cache.putIfCacheable(charge, cost, decisions[i], now);
            failures.clear();
          } catch (RulesException noVerdict) {
            failures.add(errors.record(noVerdict), System.nanoTime());
            decisions[i] = decideWithoutRedis(charge, cost);
          }
        }
      }
    }
    return Arrays.asList(decisions);
  }

  FailureStreak failures() {
    return failures;
  }

  void clearDenialCache() {
    denials = new DenialCache();
  }

  private Decision decideWithoutRedis(Charge charge, long cost) {
    Quota quota = charge.quota();
    boolean exceedsCapacity = quota.limits().stream().anyMatch(limit -> cost > limit.capacity());
    if (quota.onFailure() == OnFailure.LOCAL || exceedsCapacity) {
      return Decision.of(charge, local.spend(charge, cost), true);
    }
    return uncounted(charge, quota.onFailure() == OnFailure.ALLOW);
  }

  /** Returns the decision for a charge that is allowed or refused because a store is missing. */
  static Decision uncounted(Charge charge, boolean allowed) {
    return allowed
        ? new Decision(Outcome.ALLOWED, charge.rule(), null, null, true, List.of())
        : new Decision(
            Outcome.STORE_UNAVAILABLE,
            charge.rule(),
            null,
            RETRY_WHEN_UNREACHABLE,
            true,
            List.of());
  }
}
