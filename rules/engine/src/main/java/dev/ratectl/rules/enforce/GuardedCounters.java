package dev.ratectl.rules.enforce;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.counter.Ticket;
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
final class GuardedCounters implements DecisionPath.Counters {
  private static final int MOST_LOCAL_COUNTERS = 100_000;
  private static final Duration RETRY_WHEN_AWAY = Duration.ofSeconds(1);

  private final RedisLimiter redis;
  private final MemoryLimiter local =
      new MemoryLimiter(System::currentTimeMillis, MOST_LOCAL_COUNTERS);
  private volatile DenialCache denials = new DenialCache();

  GuardedCounters(RedisLimiter redis) {
    this.redis = redis;
  }

  @Override
  public List<Decision> decide(List<Charge> charges, long cost) {
    // Read the field once, so that a denial from before a reset goes into the discarded cache.
    DenialCache cache = denials;
    long now = System.nanoTime();
    Decision[] decisions = new Decision[charges.size()];
    List<Charge> unknown = new ArrayList<>(decisions.length);
    for (int i = 0; i < decisions.length; i++) {
      Decision recalled = cache.recall(charges.get(i), cost, now);
      if (recalled == null) {
        unknown.add(charges.get(i));
      } else {
        decisions[i] = recalled;
      }
    }
    if (!unknown.isEmpty()) {
      Iterator<Ticket> tickets = redis.submit(unknown, cost).iterator();
      for (int i = 0; i < decisions.length; i++) {
        if (decisions[i] == null) {
          Charge charge = charges.get(i);
          try {
            decisions[i] = Decision.of(charge, tickets.next().await(), false);
            cache.remember(charge, cost, decisions[i], now);
          } catch (RulesException noVerdict) {
            decisions[i] = withoutRedis(charge, cost);
          }
        }
      }
    }
    return Arrays.asList(decisions);
  }

  void forgetDenials() {
    denials = new DenialCache();
  }

  private Decision withoutRedis(Charge charge, long cost) {
    Quota quota = charge.quota();
    boolean neverFits = quota.limits().stream().anyMatch(limit -> cost > limit.capacity());
    if (quota.onFailure() == OnFailure.LOCAL || neverFits) {
      return Decision.of(charge, local.spend(charge, cost), true);
    }
    return quota.onFailure() == OnFailure.ALLOW
        ? new Decision(Outcome.ALLOWED, charge.rule(), null, null, true, List.of())
        : new Decision(
            Outcome.STORE_UNAVAILABLE, charge.rule(), null, RETRY_WHEN_AWAY, true, List.of());
  }
}
