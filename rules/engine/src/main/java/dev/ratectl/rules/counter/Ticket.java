package dev.ratectl.rules.counter;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.limit.Verdict;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A decision that was submitted to Redis, and whose verdict can be awaited. */
public final class Ticket {
  final Order order;
  final List<String> keys;
  final Node node;

  private final long started;
  private final CompletableFuture<Verdict> verdict = new CompletableFuture<>();
  private volatile @Nullable Batch batch;
  private @Nullable RulesException refusal;

  Ticket(Order order, List<String> keys, Node node, long started) {
    this.order = order;
    this.keys = keys;
    this.node = node;
    this.started = started;
  }

  /** Waits for the verdict. If the timeout passes first, the decision is abandoned permanently. */
  public Verdict await() {
    if (refusal != null) {
      throw refusal;
    }
    try {
      return verdict.get(deadline() - System.nanoTime(), NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw node.explain(e, abandon());
    } catch (TimeoutException e) {
      throw node.failed(node.explain(e, abandon()), started);
    } catch (ExecutionException e) {
      RulesException failure = node.explain(e, order.spends());
      // An error in this caller's own keys says nothing about the server's health.
      throw e.getCause() instanceof Batch.ChargeError ? failure : node.failed(failure, started);
    }
  }

  /** Returns the deadline as a {@link System#nanoTime} value. */
  long deadline() {
    return started + node.patience().toNanos();
  }

  /** Records the batch. Returns false if the decision was abandoned, and so must not be sent. */
  boolean board(Batch next) {
    batch = next;
    return !verdict.isDone();
  }

  void settle(Verdict answer) {
    verdict.complete(answer);
  }

  void settleExceptionally(Throwable failure) {
    verdict.completeExceptionally(failure);
  }

  /** Fails the decision before it has been queued. */
  void fail(RulesException reason) {
    refusal = reason;
  }

  /** Cancels the decision, and returns whether its quota may have been spent anyway. */
  private boolean abandon() {
    verdict.cancel(false);
    Batch sent = batch;
    if (sent != null) {
      sent.leaveLane();
    }
    return sent != null && order.spends();
  }
}
