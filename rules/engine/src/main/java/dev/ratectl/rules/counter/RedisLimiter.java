package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.counter.DecisionRequest.Operation;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A limiter that keeps its counters in Redis and uses Redis's clock. It is thread-safe, and throws
 * when Redis returns no verdict.
 */
public final class RedisLimiter implements Limiter {
  static final LuaScript DECIDE_SCRIPT =
      LuaScript.load(
          RedisLimiter.class,
          "clock.lua",
          "refunds.lua",
          "fixed_window.lua",
          "sliding_window.lua",
          "token_bucket.lua",
          "decide.lua");

  private static final int MAX_KEYS_PER_DELETE = 1_000;

  /** An enforcer's decisions may be on the same connection, and wait behind these. */
  private static final int MAX_PEEKS_IN_FLIGHT = 2_000;

  private static final Duration MIN_WARM_UP_TIMEOUT = Duration.ofSeconds(2);

  private final RedisLink link;
  private final Duration timeout;
  private final DecisionRouter router;

  /**
   * Creates a limiter. The timeout is how long a decision waits for Redis, including connecting.
   */
  public RedisLimiter(RedisLink link, Keys keys, Duration timeout) {
    this(link, keys, timeout, DECIDE_SCRIPT);
  }

  RedisLimiter(RedisLink link, Keys keys, Duration timeout, LuaScript script) {
    this.link = link;
    this.timeout = timeout;
    router = new DecisionRouter(link, keys, timeout, script);
  }

  @Override
  public Verdict spend(Charge charge, long cost) {
    return submit(List.of(charge), cost).get(0).await();
  }

  @Override
  public LayeredVerdict spendAll(List<Charge> charges, long cost) {
    return submitLayers(charges, cost, new RequestDeadline(timeout)).awaitVerdict();
  }

  @Override
  public Verdict peek(Charge charge, long cost) {
    return peek(List.of(charge), cost).get(0);
  }

  /** Checks many charges without spending them, batched into few calls. */
  public List<Verdict> peek(List<Charge> charges, long cost) {
    RequestDeadline deadline = new RequestDeadline(timeout);
    List<Verdict> verdicts = new ArrayList<>(charges.size());
    for (int from = 0; from < charges.size(); from += MAX_PEEKS_IN_FLIGHT) {
      List<Charge> part =
          charges.subList(from, Math.min(charges.size(), from + MAX_PEEKS_IN_FLIGHT));
      router
          .submit(eachAlone(part, cost, Operation.PEEK), deadline)
          .forEach(pending -> verdicts.add(pending.await()));
    }
    return verdicts;
  }

  @Override
  public boolean reset(Charge charge) {
    return reset(List.of(charge)) > 0;
  }

  /** Deletes the counters of several charges, and returns how many of them existed. */
  public long reset(List<Charge> charges) {
    // Only one caller's keys are sure to share a slot, and Redis may be sharded.
    Map<Caller, List<String>> keysByCaller = new HashMap<>();
    for (Charge charge : charges) {
      keysByCaller
          .computeIfAbsent(charge.caller(), unused -> new ArrayList<>())
          .addAll(router.keysOf(charge));
    }
    return keysByCaller.isEmpty()
        ? 0
        : link.write(session -> unlink(session, keysByCaller.values()));
  }

  /**
   * Prepares a session, so that its first decisions take one round trip and carry a deadline: it
   * loads the script, reads each server's clock, and finds out whether Redis is sharded. It spends
   * nothing, and the results need not be awaited.
   */
  public List<PendingDecision> warmUp(Session session) {
    Duration patience = timeout.compareTo(MIN_WARM_UP_TIMEOUT) > 0 ? timeout : MIN_WARM_UP_TIMEOUT;
    List<DecisionRequest> checks =
        eachAlone(ScriptProbe.charges(router, session), 1, Operation.PEEK);
    return router.submitOn(session, checks, new RequestDeadline(patience));
  }

  /** Starts independent decisions in one round trip. The caller must await each of them. */
  public List<PendingDecision> submit(List<Charge> charges, long cost) {
    return router.submit(eachAlone(charges, cost, Operation.SPEND), new RequestDeadline(timeout));
  }

  /** Starts a request that spends from every one of its layers or from none. It never blocks. */
  public PendingLayers submitLayers(List<Charge> layers, long cost, RequestDeadline deadline) {
    DecisionRequest whole = new DecisionRequest(layers, cost, Operation.SPEND);
    SlotSequence steps = router.stepsOf(whole);
    return new PendingLayers(router, router.submit(firstStep(whole, steps), deadline), steps);
  }

  /** Starts independent requests, each given by its layers. The caller must await each of them. */
  public List<PendingLayers> submitTogether(List<List<Charge>> requests, long cost) {
    return submitTogether(requests, cost, new RequestDeadline(timeout));
  }

  /** Like {@link #submitLayers}, for independent requests that share a round trip. */
  public List<PendingLayers> submitTogether(
      List<List<Charge>> requests, long cost, RequestDeadline deadline) {
    @Nullable SlotSequence[] sequences = new SlotSequence[requests.size()];
    List<DecisionRequest> firstSteps = new ArrayList<>(sequences.length);
    for (int i = 0; i < sequences.length; i++) {
      DecisionRequest whole = new DecisionRequest(requests.get(i), cost, Operation.SPEND);
      sequences[i] = router.stepsOf(whole);
      firstSteps.add(firstStep(whole, sequences[i]));
    }
    List<PendingDecision> decisions = router.submit(firstSteps, deadline);
    List<PendingLayers> pending = new ArrayList<>(sequences.length);
    for (int i = 0; i < sequences.length; i++) {
      pending.add(new PendingLayers(router, decisions.get(i), sequences[i]));
    }
    return pending;
  }

  /** Returns the memory usage, in bytes, that Redis reports for a charge's counters. */
  public long memoryUsage(Charge charge) {
    long total = 0;
    for (String key : router.keysOf(charge)) {
      total += requireNonNullElse(link.read(session -> session.commands().memoryUsage(key)), 0L);
    }
    return total;
  }

  DecisionRouter router() {
    return router;
  }

  private static DecisionRequest firstStep(DecisionRequest whole, @Nullable SlotSequence steps) {
    return steps == null ? whole : requireNonNull(steps.next());
  }

  private static List<DecisionRequest> eachAlone(
      List<Charge> charges, long cost, Operation operation) {
    return charges.stream()
        .map(charge -> new DecisionRequest(List.of(charge), cost, operation))
        .toList();
  }

  private static CompletableFuture<Long> unlink(Session session, Collection<List<String>> groups) {
    CompletableFuture<Long> removed = CompletableFuture.completedFuture(0L);
    for (List<String> names : groups) {
      for (int from = 0; from < names.size(); from += MAX_KEYS_PER_DELETE) {
        List<String> chunk =
            names.subList(from, Math.min(names.size(), from + MAX_KEYS_PER_DELETE));
        removed =
            removed.thenCombine(session.commands().unlink(chunk.toArray(String[]::new)), Long::sum);
      }
    }
    return removed;
  }
}
