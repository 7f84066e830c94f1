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

  private final long started;
  private final long deadline;
  private final CompletableFuture<Verdict> verdict = new CompletableFuture<>();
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
    if (rejection != null) {
      throw rejection;
    }
    try {
      return verdict.get(deadline() - System.nanoTime(), NANOSECONDS);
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

  /** Returns false if the decision was abandoned, and so must not be sent. */
  boolean markSent() {
    sent = true;
    return !verdict.isDone();
  }

  void complete(Verdict answer) {
    verdict.complete(answer);
  }

  void completeExceptionally(Throwable failure) {
    verdict.completeExceptionally(failure);
  }

  /** Fails the decision before it has been queued. */
  void reject(RulesException reason) {
    rejection = reason;
  }

  /** Cancels the decision, and returns whether its quota may have been spent anyway. */
  private boolean abandon() {
    verdict.cancel(false);
    return sent && request.spends();
  }
}
