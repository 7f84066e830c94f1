package dev.ratectl.rules.enforce;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.PendingLayers;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.model.Charge;
import java.util.ArrayList;
import java.util.List;

/** Decides an operator's request in Redis alone, with no denial cache and no {@code on_failure}. */
final class OperatorCounters {
  private OperatorCounters() {}

  static Decision spend(
      RedisLimiter limiter, List<Charge> layers, List<Charge> shadows, long cost) {
    List<List<Charge>> requests = new ArrayList<>(List.of(layers));
    shadows.forEach(shadow -> requests.add(List.of(shadow)));
    List<PendingLayers> pending = limiter.submitTogether(requests, cost);
    Decision decision;
    try {
      decision = Decision.of(pending.get(0).awaitVerdict(), false);
    } catch (RulesException failure) {
      throw failure.and(
          failure.kind() == RulesException.Kind.UNKNOWN
              ? "The quota may have been spent: check with `caller show`."
              : "Nothing was spent.");
    }
    List<Decision.Shadow> results = new ArrayList<>();
    for (PendingLayers shadow : pending.subList(1, pending.size())) {
      // A shadow rule must never change the answer, so one that fails is left out.
      LayeredVerdict verdict = shadow.await().counted();
      if (verdict != null) {
        results.add(new Decision.Shadow(verdict.charge().rule(), verdict.allowed()));
      }
    }
    return decision.withShadows(results);
  }

  static Decision peek(RedisLimiter limiter, List<Charge> layers, List<Charge> shadows, long cost) {
    Decision decision = Decision.of(new LayeredVerdict(layers, limiter.peek(layers, cost)), false);
    return decision.withShadows(
        shadows.stream()
            .map(shadow -> new Decision.Shadow(shadow.rule(), limiter.peek(shadow, cost).allowed()))
            .toList());
  }
}
