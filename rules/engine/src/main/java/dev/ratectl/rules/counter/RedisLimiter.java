package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.rules.RulesException;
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

/**
 * A limiter that keeps its counters in Redis and uses Redis's clock. It is thread-safe, and throws
 * when Redis returns no verdict.
 */
public final class RedisLimiter implements Limiter {
  static final LuaScript DECIDE_SCRIPT =
      LuaScript.load(
          RedisLimiter.class,
          "clock.lua",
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
    return submit(List.of(charge), cost, true).get(0).await();
  }

  @Override
  public Verdict peek(Charge charge, long cost) {
    return peek(List.of(charge), cost).get(0);
  }

  /** Checks many charges without spending them, batched into few calls. */
  public List<Verdict> peek(List<Charge> charges, long cost) {
    return submit(charges, cost, false).stream().map(PendingDecision::await).toList();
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
      List<String> names = keysOf(charge);
      DecisionRequest request = new DecisionRequest(charge, 1, false);
      checks.add(new PendingDecision(request, names, nodeOf(names.get(0)), started, patience));
    }
    send(checks, session);
    return checks;
  }

  /** Starts independent decisions in one round trip. The caller must await each of them. */
  public List<PendingDecision> submit(List<Charge> charges, long cost) {
    return submit(charges, cost, true);
  }

  /** Returns the memory usage, in bytes, that Redis reports for a charge's counters. */
  public long memoryUsage(Charge charge) {
    long total = 0;
    for (String key : keysOf(charge)) {
      total += requireNonNullElse(link.read(session -> session.commands().memoryUsage(key)), 0L);
    }
    return total;
  }

  private List<PendingDecision> submit(List<Charge> charges, long cost, boolean spends) {
    long started = System.nanoTime();
    List<PendingDecision> decisions = new ArrayList<>(charges.size());
    List<SlotQueue> usedQueues = new ArrayList<>(charges.size());
    RulesException connectFailure = null;
    for (Charge charge : charges) {
      List<String> names = keysOf(charge);
      RedisNodeState node = nodeOf(names.get(0));
      PendingDecision pending =
          new PendingDecision(
              new DecisionRequest(charge, cost, spends), names, node, started, timeout);
      decisions.add(pending);
      RulesException rejection =
          connectFailure != null ? connectFailure : node.checkBreaker(started);
      if (rejection != null) {
        pending.reject(rejection);
        continue;
      }
      try {
        usedQueues.add(enqueue(pending, link.session(timeout)));
      } catch (RulesException e) {
        connectFailure = node.recordFailure(e, started);
        pending.reject(connectFailure);
      }
    }
    usedQueues.forEach(SlotQueue::sendWaiting);
    return decisions;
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
    queue.enqueue(pending, session);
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
    String algorithm =
        switch (charge.quota().algorithm()) {
          case FIXED_WINDOW -> "f";
          case SLIDING_WINDOW -> "s";
          case TOKEN_BUCKET -> "t";
        };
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
