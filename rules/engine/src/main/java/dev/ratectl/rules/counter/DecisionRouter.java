package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes decisions to the queues of the servers that hold their keys. It never blocks. */
final class DecisionRouter {

  private final RedisLink link;
  private final Keys keys;
  private final Duration timeout;
  private final LuaScript script;
  private final Map<String, NodeQueue> queues = new ConcurrentHashMap<>();

  DecisionRouter(RedisLink link, Keys keys, Duration timeout, LuaScript script) {
    this.link = link;
    this.keys = keys;
    this.timeout = timeout;
    this.script = script;
  }

  /** Returns the steps of a request whose keys are known to be in several slots, or else null. */
  @Nullable SlotSequence stepsOf(DecisionRequest request) {
    Session session = link.lastSession();
    return request.spansCallers() && session != null && session.isSharded()
        ? new SlotSequence(request.charges(), request.cost())
        : null;
  }

  /** Starts one decision. */
  PendingDecision submit(DecisionRequest request, RequestDeadline deadline) {
    PendingDecision pending = prepare(request, deadline);
    if (admit(pending)) {
      connectAndEnqueue(List.of(pending));
    }
    return pending;
  }

  /** Starts decisions in one round trip, and connects first if that is needed. */
  List<PendingDecision> submit(List<DecisionRequest> requests, RequestDeadline deadline) {
    List<PendingDecision> decisions = new ArrayList<>(requests.size());
    List<PendingDecision> admitted = new ArrayList<>(requests.size());
    for (DecisionRequest request : requests) {
      PendingDecision pending = prepare(request, deadline);
      decisions.add(pending);
      if (admit(pending)) {
        admitted.add(pending);
      }
    }
    if (!admitted.isEmpty()) {
      connectAndEnqueue(admitted);
    }
    return decisions;
  }

  /** Starts decisions whatever the circuit breakers say, and without waiting for a connection. */
  List<PendingDecision> submitOn(
      @Nullable Session session, List<DecisionRequest> requests, RequestDeadline deadline) {
    List<PendingDecision> decisions =
        requests.stream().map(request -> prepare(request, deadline)).toList();
    decisions.forEach(deadline::add);
    if (session != null) {
      enqueue(decisions, session);
    }
    return decisions;
  }

  /** Sends refunds, which have a timeout of their own. */
  List<PendingDecision> submitRefunds(List<DecisionRequest> refunds) {
    // The link has no session once it is closed. The refunds are then lost, and time out.
    return refunds.isEmpty()
        ? List.of()
        : submitOn(link.lastSession(), refunds, new RequestDeadline(timeout));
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

  private PendingDecision prepare(DecisionRequest request, RequestDeadline deadline) {
    List<Charge> charges = request.charges();
    List<String> names = keysOf(charges.get(0));
    for (int i = 1; i < charges.size(); i++) {
      names.addAll(keysOf(charges.get(i)));
    }
    return new PendingDecision(request, names, queueOf(names.get(0)), deadline);
  }

  /** Fails the decision if its deadline has ended or its server's circuit breaker is open. */
  private static boolean admit(PendingDecision pending) {
    Exception refusal = pending.deadline.add(pending);
    if (refusal == null) {
      refusal = pending.queue.node().checkBreaker(pending.deadline.started);
    }
    if (refusal != null) {
      pending.fail(refusal);
    }
    return refusal == null;
  }

  private void connectAndEnqueue(List<PendingDecision> decisions) {
    Session open = link.openSession();
    if (open != null) {
      enqueue(decisions, open);
    } else {
      var unused =
          link.connect()
              .thenAccept(session -> enqueue(decisions, session))
              .exceptionally(failure -> failAll(decisions, failure));
    }
  }

  private NodeQueue queueOf(String key) {
    Session session = link.lastSession();
    String node = session == null ? "" : session.nodeOf(session.slotOf(key));
    NodeQueue queue = queues.get(node);
    return queue != null
        ? queue
        : queues.computeIfAbsent(
            node, unused -> new NodeQueue(script, new RedisNodeState(link, timeout)));
  }

  private static void enqueue(List<PendingDecision> decisions, Session session) {
    if (decisions.size() == 1) {
      decisions.get(0).queue.submit(decisions, session);
      return;
    }
    decisions.stream()
        .collect(Collectors.groupingBy(pending -> pending.queue))
        .forEach((queue, ofOneNode) -> queue.submit(ofOneNode, session));
  }

  private static @Nullable Void failAll(List<PendingDecision> decisions, Throwable failure) {
    // A dependent stage's failure is always wrapped.
    Throwable cause = requireNonNull(failure.getCause());
    decisions.forEach(pending -> pending.failByServer(cause));
    return null;
  }
}
