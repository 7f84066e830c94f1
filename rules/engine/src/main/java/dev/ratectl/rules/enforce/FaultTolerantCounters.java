package dev.ratectl.rules.enforce;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.FailureStreak;
import dev.ratectl.rules.counter.LayerResults;
import dev.ratectl.rules.counter.PendingLayers;
import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.counter.ScriptErrors;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.OnFailure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides charges in Redis, after checking the denial cache. If Redis returns no verdict, it
 * applies each layer's own {@code on_failure}.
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
  public Decision decide(List<Charge> layers, List<Charge> shadows, long cost) {
    // Read the field once, so that a denial from before a reset goes into the discarded cache.
    DenialCache cache = denials;
    long now = System.nanoTime();
    if (shadows.isEmpty()) {
      Decision cached = cache.lookUp(layers, cost, now);
      return cached != null ? cached : await(redis.submitLayers(layers, cost), cost, cache, now);
    }

    // A shadow rule is decided like a request of its own, in the same round trip.
    List<List<Charge>> requests = new ArrayList<>(1 + shadows.size());
    requests.add(layers);
    shadows.forEach(shadow -> requests.add(List.of(shadow)));
    List<Decision> decisions = decideEach(requests, cost, cache, now);
    List<Decision.Shadow> results = new ArrayList<>(shadows.size());
    for (int i = 0; i < shadows.size(); i++) {
      results.add(new Decision.Shadow(shadows.get(i).rule(), decisions.get(1 + i).allowed()));
    }
    return decisions.get(0).withShadows(results);
  }

  FailureStreak failures() {
    return failures;
  }

  void clearDenialCache() {
    denials = new DenialCache();
  }

  private List<Decision> decideEach(
      List<List<Charge>> requests, long cost, DenialCache cache, long now) {
    Decision[] decisions = new Decision[requests.size()];
    List<List<Charge>> uncached = new ArrayList<>(decisions.length);
    for (int i = 0; i < decisions.length; i++) {
      Decision cached = cache.lookUp(requests.get(i), cost, now);
      if (cached == null) {
        uncached.add(requests.get(i));
      } else {
        decisions[i] = cached;
      }
    }
    Iterator<PendingLayers> pending = redis.submitTogether(uncached, cost).iterator();
    for (int i = 0; i < decisions.length; i++) {
      if (decisions[i] == null) {
        decisions[i] = await(pending.next(), cost, cache, now);
      }
    }
    return Arrays.asList(decisions);
  }

  private Decision await(PendingLayers pending, long cost, DenialCache cache, long askedAt) {
    Decision decision = conclude(pending.await(), cost, cache, askedAt);
    if (!decision.allowed()) {
      pending.refund();
    }
    return decision;
  }

  private Decision conclude(LayerResults results, long cost, DenialCache cache, long askedAt) {
    LayeredVerdict counted = results.counted();
    RulesException failure = results.failure();
    if (failure == null) {
      failures.clear();
    } else {
      failures.add(errors.record(failure), System.nanoTime());
    }
    if (counted != null && !counted.allowed()) {
      if (!results.undoable()) {
        cache.putIfCacheable(counted, cost, askedAt);
      }
      return Decision.of(counted, false);
    }
    return failure == null
        ? Decision.of(requireNonNull(counted), false)
        : decideWithoutRedis(results.failed(), counted, cost);
  }

  /** Decides the layers that got no verdict. Redis has allowed those that are {@code counted}. */
  private Decision decideWithoutRedis(
      List<Charge> failed, @Nullable LayeredVerdict counted, long cost) {
    List<Charge> inMemory = new ArrayList<>(failed.size());
    Charge refusing = null;
    for (Charge charge : failed) {
      OnFailure onFailure = charge.quota().onFailure();
      if (onFailure == OnFailure.LOCAL || DecisionPipeline.exceedsCapacity(charge, cost)) {
        inMemory.add(charge);
      } else if (onFailure == OnFailure.DENY && refusing == null) {
        refusing = charge;
      }
    }
    if (refusing != null) {
      return uncounted(refusing, false);
    }
    if (inMemory.isEmpty()) {
      return counted == null ? uncounted(failed.get(0), true) : Decision.of(counted, true);
    }
    LayeredVerdict verdicts = local.spendAll(inMemory, cost);
    return Decision.of(counted == null ? verdicts : counted.and(verdicts), true);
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
