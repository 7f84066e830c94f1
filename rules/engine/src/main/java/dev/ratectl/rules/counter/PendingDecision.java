package dev.ratectl.rules.counter;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.limit.Verdict;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;

/** A decision that was submitted to Redis. */
public final class PendingDecision {

  final DecisionRequest request;
  final List<String> keys;
  final NodeQueue queue;
  final RequestDeadline deadline;

  /** It fails only with a {@link RulesException}. */
  final CompletableFuture<DecisionReply> reply = new CompletableFuture<>();

  private volatile boolean sent;
  private volatile boolean abandoned;

  PendingDecision(
      DecisionRequest request, List<String> keys, NodeQueue queue, RequestDeadline deadline) {
    this.request = request;
    this.keys = keys;
    this.queue = queue;
    this.deadline = deadline;
  }

  /** Waits for the verdict. If the timeout passes first, the decision is abandoned permanently. */
  public Verdict await() {
    return awaitReply().verdicts().get(0);
  }

  DecisionReply awaitReply() {
    return deadline.await(reply);
  }

  /** Returns false if the decision was abandoned or is overdue, and so must not be sent. */
  boolean markSent(long now) {
    // Nobody waits for a refund, so nobody abandons one that Redis keeps refusing as late.
    if (now - deadline.expiresAt > 0) {
      return false;
    }
    sent = true;
    return !abandoned;
  }

  /** Fails the decision, and makes sure that it is not sent afterwards. */
  void abandon(Exception cause) {
    abandoned = true;
    if (cause instanceof TimeoutException) {
      failByServer(cause);
    } else {
      fail(cause);
    }
  }

  /** Fails the decision for a cause that says nothing about the server's health. */
  void fail(Throwable cause) {
    if (!reply.isDone()) {
      reply.completeExceptionally(explain(cause));
    }
  }

  /** Fails the decision, and counts that towards the server's circuit breaker. */
  void failByServer(Throwable cause) {
    if (!reply.isDone()) {
      reply.completeExceptionally(queue.node().recordFailure(explain(cause), deadline.started));
    }
  }

  private RulesException explain(Throwable cause) {
    return cause instanceof RulesException explained
        ? explained
        : queue.node().translateFailure(cause, sent && request.spends());
  }
}
