package dev.ratectl.rules.counter;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.limit.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A decision that was submitted to Redis, and whose verdict can be awaited. */
public final class PendingDecision {
  final DecisionRequest request;
  final List<String> keys;
  final RedisNodeState node;

  /** As a {@link System#nanoTime} value. */
  final long started;

  private final long deadline;
  private final CompletableFuture<DecisionReply> reply = new CompletableFuture<>();
  private volatile boolean sent;
  private @Nullable RulesException rejection;

  PendingDecision(
      DecisionRequest request,
      List<String> keys,
      RedisNodeState node,
      long started,
      Duration timeout) {
    this.request = request;
    this.keys = keys;
    this.node = node;
    this.started = started;
    this.deadline = started + timeout.toNanos();
  }

  /** Waits for the verdict. If the timeout passes first, the decision is abandoned permanently. */
  public Verdict await() {
    return awaitReply().verdicts().get(0);
  }

  DecisionReply awaitReply() {
    if (rejection != null) {
      throw rejection;
    }
    try {
      return reply.get(deadline() - System.nanoTime(), NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw node.translateFailure(e, abandon());
    } catch (TimeoutException e) {
      throw node.recordFailure(node.translateFailure(e, abandon()), started);
    } catch (ExecutionException e) {
      RulesException failure = node.translateFailure(e, request.spends());
      // An error in this caller's own keys says nothing about the server's health.
      throw e.getCause() instanceof DecisionBatch.ChargeFailedException
          ? failure
          : node.recordFailure(failure, started);
    }
  }

  /** Returns the deadline as a {@link System#nanoTime} value. */
  long deadline() {
    return deadline;
  }

  /** Returns false if the decision was abandoned or is overdue, and so must not be sent. */
  boolean markSent(long now) {
    // Nobody waits for a refund, so nobody abandons one that Redis keeps refusing as late.
    if (now - deadline > 0) {
      return false;
    }
    sent = true;
    return !reply.isDone();
  }

  void complete(DecisionReply answer) {
    reply.complete(answer);
  }

  void completeExceptionally(Throwable failure) {
    reply.completeExceptionally(failure);
  }

  /** Fails the decision before it has been queued. */
  void reject(RulesException reason) {
    rejection = reason;
  }

  /** Cancels the decision, and returns whether its quota may have been spent anyway. */
  private boolean abandon() {
    reply.cancel(false);
    return sent && request.spends();
  }
}
