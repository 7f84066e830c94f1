package dev.ratectl.rules.counter;

import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.Session;
import io.lettuce.core.RedisCommandExecutionException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The pending decisions that are sent in one script call. Equal requests are merged. */
final class DecisionBatch {
  /** Redis serves no other client during a script call, so this keeps a call to about 1 ms. */
  private static final int MAX_CHARGES = 128;

  /** The deadlines in one call differ by at most a tenth of the timeout. */
  private static final int DEADLINE_SPREADS_PER_TIMEOUT = 10;

  /** The script failed on one request, and continued with the others. */
  static final class ChargeFailedException extends RedisCommandExecutionException {
    ChargeFailedException(String message) {
      super(message);
    }
  }

  /** As a {@link System#nanoTime} value. */
  final long createdAt;

  private final SlotQueue queue;
  private final Map<DecisionRequest, List<PendingDecision>> pendingByRequest =
      new LinkedHashMap<>();
  private @Nullable PendingDecision earliest;
  private long latestDeadline;
  private int charges;

  DecisionBatch(SlotQueue queue, long createdAt) {
    this.queue = queue;
    this.createdAt = createdAt;
  }

  /** Takes waiting decisions, and returns whether it may have left some. */
  boolean fillFrom(Queue<PendingDecision> waiting) {
    while (charges < MAX_CHARGES) {
      PendingDecision pending = waiting.poll();
      if (pending == null) {
        return false;
      }
      if (!sharesDeadline(pending)) {
        waiting.add(pending);
        return true;
      }
      if (pending.markSent(createdAt)) {
        add(pending);
      }
    }
    return true;
  }

  void send(LuaScript script, Session session) {
    if (earliest == null) {
      queue.onAnswered(this);
      return;
    }
    RedisNodeState node = earliest.node;
    List<String> keys = new ArrayList<>(charges);
    List<String> arguments = new ArrayList<>(pendingByRequest.size() + 1);
    arguments.add(Long.toString(node.toServerTime(earliest.deadline())));
    pendingByRequest.forEach(
        (request, merged) -> {
          keys.addAll(merged.get(0).keys);
          arguments.add(request.toScriptArgument(merged.size()));
        });
    CompletableFuture<List<Object>> call =
        node.needsScriptText(session, createdAt)
            ? script.runInFull(session, keys, arguments)
            : script.run(session, keys, arguments);
    var unused =
        call.thenAccept(reply -> handleReply(reply, node))
            .exceptionally(failure -> handleFailure(failure, session, keys));
  }

  /**
   * A call carries its earliest deadline, so that no decision is spent after its timeout. One that
   * has little time left, as after a reconnect, must therefore not travel with fresh ones.
   */
  private boolean sharesDeadline(PendingDecision pending) {
    long spread = pending.node.timeout().toNanos() / DEADLINE_SPREADS_PER_TIMEOUT;
    return earliest == null
        || (pending.deadline() - earliest.deadline() <= spread
            && latestDeadline - pending.deadline() <= spread);
  }

  private void add(PendingDecision pending) {
    List<PendingDecision> merged =
        pendingByRequest.computeIfAbsent(pending.request, unused -> new ArrayList<>(1));
    charges += merged.isEmpty() ? pending.request.charges().size() : 0;
    merged.add(pending);
    if (earliest == null || pending.deadline() - latestDeadline > 0) {
      latestDeadline = pending.deadline();
    }
    if (earliest == null || pending.deadline() - earliest.deadline() < 0) {
      earliest = pending;
    }
  }

  private void handleReply(List<Object> reply, RedisNodeState node) {
    long serverTime = (Long) reply.get(0);
    node.recordSuccess(serverTime, createdAt);
    queue.onAnswered(this);
    if (reply.size() == 1) {
      // The batch arrived after its deadline, so Redis spent nothing. Some threads may still be
      // waiting, as after a jump of Redis's clock, so their decisions are sent again.
      queue.resend(decisions());
      return;
    }
    int index = 1;
    for (List<PendingDecision> merged : pendingByRequest.values()) {
      if (reply.get(index) instanceof String error) {
        merged.forEach(pending -> pending.completeExceptionally(new ChargeFailedException(error)));
        index++;
        continue;
      }
      int start = index;
      for (int position = 0; position < merged.size(); position++) {
        PendingDecision pending = merged.get(position);
        ListIterator<Object> result = reply.listIterator(start);
        pending.complete(pending.request.readReply(result, position, serverTime));
        index = result.nextIndex();
      }
    }
  }

  private @Nullable Void handleFailure(Throwable failure, Session session, List<String> keys) {
    if (session.learnSharding(failure, keys)) {
      // Redis checks the keys before it runs the script, so nothing was spent.
      queue.resend(decisions());
    } else {
      decisions().forEach(pending -> pending.completeExceptionally(failure));
    }
    queue.onAnswered(this);
    return null;
  }

  private List<PendingDecision> decisions() {
    return pendingByRequest.values().stream().flatMap(List::stream).toList();
  }
}
