package dev.ratectl.rules.counter;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.counter.DecisionRequest.Operation;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Target;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one request whose layers are in several slots. The layers of one caller share a slot
 * and a step. It does no I/O: its user sends each step, and reports what came of it.
 */
final class SlotSequence {
  /**
   * A charge that is later refunded holds up those who share its counter, so the narrowest goes
   * first. A header follows the address, because a client may send another's value.
   */
  private static final List<Target> NARROWEST_FIRST =
      List.of(Target.USER, Target.IP, Target.HEADER, Target.CLAIM, Target.ALL);

  private static final Comparator<Caller> ORDER =
      Comparator.<Caller>comparingInt(caller -> NARROWEST_FIRST.indexOf(caller.kind()))
          .thenComparing(Caller::id);

  private final List<Charge> layers;
  private final long cost;
  private final Queue<List<Charge>> steps;
  private final Map<Charge, Verdict> verdicts = new HashMap<>();
  private final List<Charge> failed = new ArrayList<>();
  private final List<DecisionRequest> refunds = new ArrayList<>();
  private @Nullable RulesException worstFailure;
  private boolean undoable;

  SlotSequence(List<Charge> layers, long cost) {
    this.layers = layers;
    this.cost = cost;
    Map<Caller, List<Charge>> byCaller = new TreeMap<>(ORDER);
    for (Charge charge : layers) {
      byCaller.computeIfAbsent(charge.caller(), unused -> new ArrayList<>(1)).add(charge);
    }
    steps = new ArrayDeque<>(byCaller.values());
  }

  /** Returns the next step, or null if the request is denied or every layer has been asked. */
  @Nullable DecisionRequest next() {
    List<Charge> step = steps.poll();
    if (step == null) {
      return null;
    }
    // After a failure, on_failure may still deny a request that the last step has allowed.
    boolean isFinal = steps.isEmpty() && failed.isEmpty();
    return new DecisionRequest(step, cost, isFinal ? Operation.SPEND : Operation.SPEND_REFUNDABLY);
  }

  void answered(DecisionRequest step, DecisionReply reply) {
    for (int i = 0; i < step.charges().size(); i++) {
      verdicts.put(step.charges().get(i), reply.verdicts().get(i));
    }
    if (!reply.verdicts().stream().allMatch(Verdict::allowed)) {
      undoable = reply.refundable();
      steps.clear();
    } else if (step.operation() == Operation.SPEND_REFUNDABLY) {
      refunds.add(step.refund(reply.serverTime()));
    }
  }

  /** A step that failed is never refunded, because it may have spent nothing. */
  void failed(DecisionRequest step, RulesException failure) {
    if (worstFailure == null || failure.kind() == RulesException.Kind.UNKNOWN) {
      worstFailure = failure;
    }
    failed.addAll(step.charges());
    if (step.charges().stream().anyMatch(charge -> charge.quota().onFailure() == OnFailure.DENY)) {
      steps.clear();
    }
  }

  /** Returns the requests that give back what the steps have spent. */
  List<DecisionRequest> refunds() {
    return refunds;
  }

  /** Lists the layers in their own order, so that a tie is reported as on one server. */
  LayerResults results() {
    List<Charge> counted = layers.stream().filter(verdicts::containsKey).toList();
    return new LayerResults(
        counted.isEmpty()
            ? null
            : new LayeredVerdict(counted, counted.stream().map(verdicts::get).toList()),
        undoable,
        layers.stream().filter(failed::contains).toList(),
        worstFailure);
  }
}
