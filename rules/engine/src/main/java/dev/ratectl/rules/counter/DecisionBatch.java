package dev.ratectl.rules.counter;

import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.Session;
import io.lettuce.core.RedisCommandExecutionException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The pending decisions that are sent in one script call. Equal requests are merged. */
final class DecisionBatch {
  /** Redis serves no other client during a script call, so this keeps a call to about 1 ms. */
  private static final int MAX_BATCH_SIZE = 128;

  /** The script failed on one charge, and continued with the others. */
  static final class ChargeFailedException extends RedisCommandExecutionException {
    ChargeFailedException(String message) {
      super(message);
    }
  }

  private final SlotQueue queue;
  private final Map<DecisionRequest, List<PendingDecision>> pendingByRequest =
      new LinkedHashMap<>();
  private final AtomicBoolean holdsPermit = new AtomicBoolean(true);
  private @Nullable PendingDecision newest;

  DecisionBatch(SlotQueue queue) {
    this.queue = queue;
  }

  DecisionBatch fillFrom(Queue<PendingDecision> waiting) {
    for (PendingDecision pending;
        pendingByRequest.size() < MAX_BATCH_SIZE && (pending = waiting.poll()) != null; ) {
      if (pending.assignTo(this)) {
        pendingByRequest
            .computeIfAbsent(pending.request, unused -> new ArrayList<>(1))
            .add(pending);
        newest = pending;
      }
    }
    return this;
  }

  void send(LuaScript script, Session session) {
    if (newest == null) {
      releasePermit();
      return;
    }
    RedisNodeState node = newest.node;
    List<String> keys = new ArrayList<>(pendingByRequest.size());
    List<String> arguments = new ArrayList<>(pendingByRequest.size() + 1);
    arguments.add(Long.toString(node.toServerTime(newest.deadline())));
    pendingByRequest.forEach(
        (request, merged) -> {
          keys.addAll(merged.get(0).keys);
          arguments.add(request.toScriptArgument(merged.size()));
        });
    var unused =
        script
            .run(session, keys, arguments)
            .thenAccept(reply -> handleReply(reply, node))
            .exceptionally(this::failAll);
  }

  /** Lets the queue send its next batch. A call that is never answered must not block the queue. */
  void releasePermit() {
    if (holdsPermit.getAndSet(false)) {
      queue.releasePermit();
    }
  }

  private void handleReply(List<Object> reply, RedisNodeState node) {
    node.recordSuccess((Long) reply.get(0));
    releasePermit();
    if (reply.size() == 1) {
      // The batch arrived after its deadline, so Redis spent nothing. If the cause was only a jump
      // of Redis's clock, some threads are still waiting, so their decisions are sent again.
      queue.resend(pendingByRequest.values().stream().flatMap(List::stream).toList());
      return;
    }
    int index = 1;
    for (List<PendingDecision> merged : pendingByRequest.values()) {
      if (reply.get(index) instanceof String error) {
        merged.forEach(pending -> pending.completeExceptionally(new ChargeFailedException(error)));
        index++;
        continue;
      }
      DecisionRequest request = merged.get(0).request;
      List<Object> result = reply.subList(index, index + request.resultSize());
      for (int position = 0; position < merged.size(); position++) {
        merged.get(position).complete(request.readVerdict(result, position));
      }
      index += result.size();
    }
  }

  private @Nullable Void failAll(Throwable failure) {
    pendingByRequest
        .values()
        .forEach(merged -> merged.forEach(t -> t.completeExceptionally(failure)));
    releasePermit();
    return null;
  }
}
