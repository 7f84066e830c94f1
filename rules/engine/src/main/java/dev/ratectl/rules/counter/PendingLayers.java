package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.limit.LayeredVerdict;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A request whose layers were submitted to Redis. One server decides all the layers at once. Where
 * they are in several slots, this takes a {@link SlotSequence} through its steps, which share one
 * deadline. Each step is sent by the thread that completes the one before it.
 */
public final class PendingLayers {

  private static final LayerResults NOT_RUN = new LayerResults(null, false, List.of(), null);

  private final DecisionRouter router;
  private final RequestDeadline deadline;
  private final CompletableFuture<LayerResults> results;

  private volatile @Nullable SlotSequence sequence;

  /** {@code first} is the decision of all layers, or else the first step of the sequence. */
  PendingLayers(DecisionRouter router, PendingDecision first, @Nullable SlotSequence sequence) {
    this.router = router;
    this.deadline = first.deadline;
    this.sequence = sequence;
    if (sequence != null) {
      results = followSteps(sequence, first);
    } else {
      CompletableFuture<LayerResults> whole =
          first.reply.handle((reply, failure) -> resultsOf(first.request, reply, failure));
      results =
          first.request.spansCallers()
              ? whole.thenCompose(ofWhole -> orInSteps(ofWhole, first.request))
              : whole;
    }
  }

  /**
   * Returns what becomes of the layers, which includes a failure of Redis. If the request is then
   * denied, for any reason, call {@link #refund}.
   */
  public CompletableFuture<LayerResults> results() {
    return results;
  }

  /** Waits for the {@link #results}. */
  public LayerResults await() {
    return deadline.await(results);
  }

  /** Starts to give back what the layers of a denied request have spent, and does not wait. */
  public void refund() {
    startRefunds();
  }

  /**
   * Waits for a verdict on every layer that is needed, and then for any refunds, as a process that
   * is about to end must.
   *
   * @throws RulesException if there is no verdict; its kind is {@code FAILED} only if nothing stays
   *     spent
   */
  public LayeredVerdict awaitVerdict() {
    LayerResults results = await();
    LayeredVerdict counted = results.counted();
    RulesException failure = results.failure();
    boolean denied = counted != null && !counted.allowed();
    if (!denied && failure == null) {
      return requireNonNull(counted);
    }
    boolean refunded = awaitRefunds();
    if (denied || failure == null) {
      return requireNonNull(counted);
    }
    throw refunded
        ? failure
        : new RulesException(
            RulesException.Kind.UNKNOWN,
            failure.code(),
            requireNonNull(failure.getMessage()),
            failure);
  }

  private static LayerResults resultsOf(
      DecisionRequest whole, DecisionReply reply, @Nullable Throwable failure) {
    if (failure != null) {
      return new LayerResults(null, false, whole.charges(), (RulesException) failure);
    }
    if (reply.isCrossSlot()) {
      return NOT_RUN;
    }
    LayeredVerdict verdict = new LayeredVerdict(whole.charges(), reply.verdicts());
    return new LayerResults(verdict, reply.refundable(), List.of(), null);
  }

  /** Decides the layers in steps if Redis has turned out to be sharded. */
  private CompletableFuture<LayerResults> orInSteps(LayerResults ofWhole, DecisionRequest whole) {
    if (!ofWhole.equals(NOT_RUN)) {
      return CompletableFuture.completedFuture(ofWhole);
    }
    SlotSequence steps = new SlotSequence(whole.charges(), whole.cost());
    sequence = steps;
    return submitNext(steps);
  }

  private CompletableFuture<LayerResults> followSteps(SlotSequence steps, PendingDecision step) {
    return step.reply
        .handle(
            (reply, failure) -> {
              if (failure == null) {
                steps.answered(step.request, reply);
              } else {
                steps.failed(step.request, (RulesException) failure);
              }
              return steps;
            })
        .thenCompose(this::submitNext);
  }

  private CompletableFuture<LayerResults> submitNext(SlotSequence steps) {
    DecisionRequest step = steps.next();
    return step == null
        ? CompletableFuture.completedFuture(steps.results())
        : followSteps(steps, router.submit(step, deadline));
  }

  private List<PendingDecision> startRefunds() {
    SlotSequence steps = sequence;
    return steps == null ? List.of() : router.submitRefunds(steps.refunds());
  }

  private boolean awaitRefunds() {
    try {
      boolean inTime = true;
      for (PendingDecision refund : startRefunds()) {
        inTime &= refund.awaitReply().refundable();
      }
      return inTime;
    } catch (RulesException refundLost) {
      return false;
    }
  }
}
