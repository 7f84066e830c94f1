package dev.ratectl.rules.counter;

import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.Session;
import io.lettuce.core.RedisCommandExecutionException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The pending decisions that are sent in one script call. Equal requests are merged. */
final class DecisionBatch {
  /** Redis serves no other client during a script call, so this keeps a call to about 1 ms. */
  private static final int MAX_CHARGES = 128;

  /** The deadlines in one call differ by at most a tenth of the timeout. */
  private static final int DEADLINE_SPREADS_PER_TIMEOUT = 10;

  private final NodeQueue queue;

  /** As a {@link System#nanoTime} value, like the deadlines. */
  private final long createdAt;

  private final Map<DecisionRequest, List<PendingDecision>> pendingByRequest =
      new LinkedHashMap<>();
  private long earliestDeadline;
  private long latestDeadline;
  private int charges;
  private int size;
  private int packedSize = Double.BYTES;

  DecisionBatch(NodeQueue queue, long createdAt, PendingDecision first) {
    this.queue = queue;
    this.createdAt = createdAt;
    earliestDeadline = first.deadline.expiresAt;
    latestDeadline = earliestDeadline;
  }

  /**
   * A call carries its earliest deadline, so that no decision is spent after its timeout. One that
   * has little time left, as after a reconnect, must therefore not travel with fresh ones.
   */
  boolean hasRoomFor(PendingDecision pending) {
    long spread = queue.node().timeout().toNanos() / DEADLINE_SPREADS_PER_TIMEOUT;
    long deadline = pending.deadline.expiresAt;
    return charges < MAX_CHARGES
        && deadline - earliestDeadline <= spread
        && latestDeadline - deadline <= spread;
  }

  void add(PendingDecision pending) {
    List<PendingDecision> merged =
        pendingByRequest.computeIfAbsent(pending.request, unused -> new ArrayList<>(1));
    if (merged.isEmpty()) {
      charges += pending.request.charges().size();
      packedSize += DecisionRequest.packedSize(pending.keys.size());
    }
    merged.add(pending);
    size++;
    long deadline = pending.deadline.expiresAt;
    if (deadline - latestDeadline > 0) {
      latestDeadline = deadline;
    } else if (deadline - earliestDeadline < 0) {
      earliestDeadline = deadline;
    }
  }

  void send(LuaScript script, Session session) {
    RedisNodeState node = queue.node();
    List<String> keys = new ArrayList<>(charges);
    ByteBuffer argument = ByteBuffer.allocate(packedSize);
    argument.putDouble((double) node.toServerTime(earliestDeadline));
    pendingByRequest.forEach(
        (request, merged) -> {
          List<String> counters = merged.get(0).keys;
          keys.addAll(counters);
          request.pack(argument, merged.size(), counters.size());
        });
    CompletableFuture<byte[]> call =
        script.runPacked(session, keys, argument.array(), node.needsScriptText(session, createdAt));
    var unused =
        call.whenComplete((reply, failure) -> onAnswered(reply))
            .thenAccept(this::handleReply)
            .exceptionally(failure -> handleFailure(failure, session, keys));
  }

  /** The next batch leaves before the results are delivered, so that Redis is not left idle. */
  private void onAnswered(byte @Nullable [] reply) {
    try {
      if (reply != null) {
        queue.node().recordSuccess((long) ByteBuffer.wrap(reply).getDouble(), createdAt);
      }
    } finally {
      queue.onAnswered(size);
    }
  }

  private void handleReply(byte[] packed) {
    ByteBuffer reply = ByteBuffer.wrap(packed);
    long serverTime = (long) reply.getDouble();
    if (!reply.hasRemaining()) {
      // The batch arrived after its deadline, so Redis spent nothing. Some requests may still be
      // waiting, as after a jump of Redis's clock, so their decisions are sent again.
      queue.resend(decisions());
      return;
    }

    for (List<PendingDecision> merged : pendingByRequest.values()) {
      String error = DecisionRequest.readError(reply);
      if (error != null) {
        // An error in this caller's own keys says nothing about the server's health.
        merged.forEach(pending -> pending.fail(new RedisCommandExecutionException(error)));
        continue;
      }
      int start = reply.position();
      for (int position = 0; position < merged.size(); position++) {
        PendingDecision pending = merged.get(position);
        pending.reply.complete(
            pending.request.readReply(reply.position(start), position, serverTime));
      }
    }
  }

  private @Nullable Void handleFailure(Throwable failure, Session session, List<String> keys) {
    if (session.learnSharding(failure, keys)) {
      // Redis checks the keys before it runs the script, so nothing was spent.
      queue.resend(decisions());
    } else {
      decisions().forEach(pending -> pending.failByServer(failure));
    }
    return null;
  }

  private List<PendingDecision> decisions() {
    return pendingByRequest.values().stream().flatMap(List::stream).toList();
  }
}
