package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.limit.LayeredVerdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request whose layers were submitted to Redis. One server decides all the layers at once. Where
 * they are in several slots, this takes a {@link SlotSequence} through its steps, which share one
 * timeout. It is for one thread at a time.
 */
public final class PendingLayers {
  private final RedisLimiter limiter;

  /** The decision of all layers, or else the first step of the sequence. */
  final PendingDecision first;

  private @Nullable SlotSequence sequence;

  PendingLayers(RedisLimiter limiter, PendingDecision first, @Nullable SlotSequence sequence) {
    this.limiter = limiter;
    this.first = first;
    this.sequence = sequence;
  }

  /** Waits for the layers. If the request is then denied, for any reason, call {@link #refund}. */
  public LayerResults await() {
    if (sequence != null) {
      return awaitSteps(sequence, first);
    }
    DecisionRequest whole = first.request;
    DecisionReply reply;
    try {
      reply = first.awaitReply();
    } catch (RulesException failure) {
      return new LayerResults(null, false, whole.charges(), failure);
    }
    if (reply.isCrossSlot()) {
      SlotSequence steps = new SlotSequence(whole.charges(), whole.cost());
      sequence = steps;
      return awaitSteps(steps, submitNext(steps));
    }
    return new LayerResults(
        new LayeredVerdict(whole.charges(), reply.verdicts()), reply.refundable(), List.of(), null);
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

  private LayerResults awaitSteps(SlotSequence steps, @Nullable PendingDecision start) {
    for (PendingDecision step = start; step != null; step = submitNext(steps)) {
      try {
        steps.answered(step.request, step.awaitReply());
      } catch (RulesException failure) {
        steps.failed(step.request, failure);
      }
    }
    return steps.results();
  }

  private @Nullable PendingDecision submitNext(SlotSequence steps) {
    DecisionRequest step = steps.next();
    return step == null ? null : limiter.submitStep(step, first.started);
  }

  private List<PendingDecision> startRefunds() {
    return sequence == null ? List.of() : limiter.submitRefunds(sequence.refunds());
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
