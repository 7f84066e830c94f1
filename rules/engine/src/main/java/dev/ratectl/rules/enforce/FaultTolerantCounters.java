package dev.ratectl.rules.enforce;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.DecisionWaiter;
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
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Decides charges in Redis, after checking the denial cache. If Redis returns no verdict, it
 * applies each layer's own {@code on_failure}.
 */
final class FaultTolerantCounters {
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

  /** See {@link DecisionPipeline.Counters}. */
  CompletableFuture<Decision> decide(
      List<Charge> layers, List<Charge> shadows, long cost, DecisionWaiter waiter) {
    // Read the field once, so that a denial from before a reset goes into the discarded cache.
    DenialCache cache = denials;
    long now = System.nanoTime();
    if (!shadows.isEmpty()) {
      return decideWithShadows(layers, shadows, cost, waiter, cache, now);
    }
    Decision cached = cache.lookUp(layers, cost, now);
    if (cached != null) {
      return CompletableFuture.completedFuture(cached);
    }
    return waiter.run(
        deadline -> conclude(redis.submitLayers(layers, cost, deadline), cost, cache, now));
  }

  FailureStreak failures() {
    return failures;
  }

  void clearDenialCache() {
    denials = new DenialCache();
  }

  /** A shadow rule is decided like a request of its own, in the same round trip. */
  private CompletableFuture<Decision> decideWithShadows(
      List<Charge> layers,
      List<Charge> shadows,
      long cost,
      DecisionWaiter waiter,
      DenialCache cache,
      long now) {
    List<@Nullable Decision> cached = new ArrayList<>(1 + shadows.size());
    List<List<Charge>> uncached = new ArrayList<>(1 + shadows.size());
    for (int i = 0; i <= shadows.size(); i++) {
      List<Charge> request = i == 0 ? layers : List.of(shadows.get(i - 1));
      Decision denial = cache.lookUp(request, cost, now);
      cached.add(denial);
      if (denial == null) {
        uncached.add(request);
      }
    }
    return waiter.run(
        deadline -> {
          Iterator<PendingLayers> pending =
              redis.submitTogether(uncached, cost, deadline).iterator();
          List<CompletableFuture<Decision>> decisions = new ArrayList<>(cached.size());
          for (Decision denial : cached) {
            decisions.add(
                denial != null
                    ? CompletableFuture.completedFuture(denial)
                    : conclude(pending.next(), cost, cache, now));
          }
          return withShadows(decisions, shadows);
        });
  }

  /** The first decision is the layers', and the others are the shadow rules'. */
  private static CompletableFuture<Decision> withShadows(
      List<CompletableFuture<Decision>> decisions, List<Charge> shadows) {
    return CompletableFuture.allOf(decisions.toArray(CompletableFuture<?>[]::new))
        .thenApply(
            done -> {
              List<Decision.Shadow> results = new ArrayList<>(shadows.size());
              for (int i = 0; i < shadows.size(); i++) {
                boolean allowed = decisions.get(1 + i).join().allowed();
                results.add(new Decision.Shadow(shadows.get(i).rule(), allowed));
              }
              return decisions.get(0).join().withShadows(results);
            });
  }

  private CompletableFuture<Decision> conclude(
      PendingLayers pending, long cost, DenialCache cache, long askedAt) {
    return pending
        .results()
        .thenApply(
            results -> {
              Decision decision = decisionOf(results, cost, cache, askedAt);
              if (!decision.allowed()) {
                pending.refund();
              }
              return decision;
            });
  }

  private Decision decisionOf(LayerResults results, long cost, DenialCache cache, long askedAt) {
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
