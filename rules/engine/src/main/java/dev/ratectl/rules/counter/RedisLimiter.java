package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.DecisionRequest.Operation;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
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
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;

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
  private static final Duration MIN_WARM_UP_TIMEOUT = Duration.ofSeconds(2);

  private final RedisLink link;
  private final Keys keys;
  private final Duration timeout;
  private final LuaScript script;
  private final Map<Integer, SlotQueue> queues = new ConcurrentHashMap<>();
  private final Map<String, RedisNodeState> nodes = new ConcurrentHashMap<>();

  /**
   * Creates a limiter. The timeout is how long a decision waits for Redis, including connecting.
   */
  public RedisLimiter(RedisLink link, Keys keys, Duration timeout) {
    this(link, keys, timeout, DECIDE_SCRIPT);
  }

  RedisLimiter(RedisLink link, Keys keys, Duration timeout, LuaScript script) {
    this.link = link;
    this.keys = keys;
    this.timeout = timeout;
    this.script = script;
  }

  @Override
  public Verdict spend(Charge charge, long cost) {
    return submit(List.of(charge), cost).get(0).await();
  }

  @Override
  public LayeredVerdict spendAll(List<Charge> charges, long cost) {
    return submitLayers(charges, cost).awaitVerdict();
  }

  @Override
  public Verdict peek(Charge charge, long cost) {
    return peek(List.of(charge), cost).get(0);
  }

  /** Checks many charges without spending them, batched into few calls. */
  public List<Verdict> peek(List<Charge> charges, long cost) {
    return submitEach(charges, cost, Operation.PEEK).stream().map(PendingDecision::await).toList();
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
          .addAll(keysOf(charge));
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
    long started = System.nanoTime();
    Duration patience = timeout.compareTo(MIN_WARM_UP_TIMEOUT) > 0 ? timeout : MIN_WARM_UP_TIMEOUT;
    List<PendingDecision> checks = new ArrayList<>();
    for (Charge charge : ScriptProbe.charges(this, session)) {
      checks.add(
          pending(new DecisionRequest(List.of(charge), 1, Operation.PEEK), started, patience));
    }
    send(checks, session);
    return checks;
  }

  /** Starts independent decisions in one round trip. The caller must await each of them. */
  public List<PendingDecision> submit(List<Charge> charges, long cost) {
    return submitEach(charges, cost, Operation.SPEND);
  }

  /** Starts a request that spends from every one of its layers or from none. */
  public PendingLayers submitLayers(List<Charge> layers, long cost) {
    PendingLayers request = prepare(layers, cost, System.nanoTime());
    connectAndSend(List.of(request.first), timeout);
    return request;
  }

  /** Starts independent requests, each given by its layers, in one round trip. */
  public List<PendingLayers> submitTogether(List<List<Charge>> requests, long cost) {
    long started = System.nanoTime();
    List<PendingLayers> prepared = new ArrayList<>(requests.size());
    List<PendingDecision> decisions = new ArrayList<>(requests.size());
    for (List<Charge> layers : requests) {
      PendingLayers request = prepare(layers, cost, started);
      prepared.add(request);
      decisions.add(request.first);
    }
    connectAndSend(decisions, timeout);
    return prepared;
  }

  /** Returns the memory usage, in bytes, that Redis reports for a charge's counters. */
  public long memoryUsage(Charge charge) {
    long total = 0;
    for (String key : keysOf(charge)) {
      total += requireNonNullElse(link.read(session -> session.commands().memoryUsage(key)), 0L);
    }
    return total;
  }

  /** Sends a later step of a request, which has only what is left of the request's timeout. */
  PendingDecision submitStep(DecisionRequest step, long started) {
    PendingDecision pending = pending(step, started, timeout);
    long nanosLeft = pending.deadline() - System.nanoTime();
    if (nanosLeft > 0 && !Thread.currentThread().isInterrupted()) {
      connectAndSend(List.of(pending), Duration.ofNanos(nanosLeft));
    } else {
      // Another server used up the time, so this one's circuit breaker is left alone.
      pending.reject(pending.node.translateFailure(new TimeoutException(), false));
    }
    return pending;
  }

  /** Sends refunds without waiting for a connection. They have a timeout of their own. */
  List<PendingDecision> submitRefunds(List<DecisionRequest> refunds) {
    if (refunds.isEmpty()) {
      return List.of();
    }
    long started = System.nanoTime();
    List<PendingDecision> decisions =
        refunds.stream().map(refund -> pending(refund, started, timeout)).toList();
    Session session = link.lastSession();
    // The link has no session once it is closed. The refunds are then lost, and time out.
    if (session != null) {
      send(decisions, session);
    }
    return decisions;
  }

  private List<PendingDecision> submitEach(List<Charge> charges, long cost, Operation operation) {
    long started = System.nanoTime();
    List<PendingDecision> decisions = new ArrayList<>(charges.size());
    for (Charge charge : charges) {
      decisions.add(
          pending(new DecisionRequest(List.of(charge), cost, operation), started, timeout));
    }
    connectAndSend(decisions, timeout);
    return decisions;
  }

  private PendingLayers prepare(List<Charge> layers, long cost, long started) {
    DecisionRequest whole = new DecisionRequest(layers, cost, Operation.SPEND);
    Session session = link.lastSession();
    if (whole.spansCallers() && session != null && session.isSharded()) {
      SlotSequence steps = new SlotSequence(layers, cost);
      return new PendingLayers(
          this, pending(requireNonNull(steps.next()), started, timeout), steps);
    }
    return new PendingLayers(this, pending(whole, started, timeout), null);
  }

  private PendingDecision pending(DecisionRequest request, long started, Duration patience) {
    List<Charge> charges = request.charges();
    List<String> names = keysOf(charges.get(0));
    for (int i = 1; i < charges.size(); i++) {
      names.addAll(keysOf(charges.get(i)));
    }
    return new PendingDecision(request, names, nodeOf(names.get(0)), started, patience);
  }

  private void connectAndSend(List<PendingDecision> decisions, Duration maxWait) {
    List<SlotQueue> usedQueues = new ArrayList<>(decisions.size());
    RulesException connectFailure = null;
    for (PendingDecision pending : decisions) {
      RulesException rejection =
          connectFailure != null ? connectFailure : pending.node.checkBreaker(pending.started);
      if (rejection != null) {
        pending.reject(rejection);
        continue;
      }
      try {
        usedQueues.add(enqueue(pending, link.session(maxWait)));
      } catch (RulesException e) {
        connectFailure = pending.node.recordFailure(e, pending.started);
        pending.reject(connectFailure);
      }
    }
    usedQueues.forEach(SlotQueue::sendWaiting);
  }

  private void send(List<PendingDecision> decisions, Session session) {
    List<SlotQueue> usedQueues = new ArrayList<>(decisions.size());
    decisions.forEach(pending -> usedQueues.add(enqueue(pending, session)));
    usedQueues.forEach(SlotQueue::sendWaiting);
  }

  private SlotQueue enqueue(PendingDecision pending, Session session) {
    int slot = session.slotOf(pending.keys.get(0));
    SlotQueue queue = queues.get(slot);
    if (queue == null) {
      queue = queues.computeIfAbsent(slot, unused -> new SlotQueue(script, timeout, this::send));
    }
    if (pending.request.spansCallers() && session.isSharded()) {
      pending.complete(DecisionReply.CROSS_SLOT);
    } else {
      queue.enqueue(pending, session);
    }
    return queue;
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

  private RedisNodeState nodeOf(String key) {
    Session session = link.lastSession();
    String name = session == null ? "" : session.nodeOf(session.slotOf(key));
    RedisNodeState node = nodes.get(name);
    return node != null
        ? node
        : nodes.computeIfAbsent(name, unused -> new RedisNodeState(link, timeout));
  }

  List<String> keysOf(Charge charge) {
    String algorithm = DecisionRequest.letterOf(charge.quota().algorithm());
    String kind = charge.caller().kind().toString();
    String main = keys.counter(kind, charge.caller().id(), charge.rule(), algorithm);
    List<String> names = new ArrayList<>(1 + charge.quota().also().size());
    names.add(main);
    for (Limit limit : charge.quota().also()) {
      names.add(main + limit.window().seconds());
    }
    return names;
  }
}
