package dev.ratectl.rules.counter;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * The input of one decision, whose charges the script spends from all or none of. Equal requests in
 * the same batch are sent to Redis as one.
 *
 * @param chargedAt for a refund, the server's time of the charge; otherwise 0
 */
record DecisionRequest(List<Charge> charges, long cost, Operation operation, long chargedAt) {
  enum Operation {
    PEEK,
    SPEND,
    /** Spends for a request that a layer in another slot may still deny. */
    SPEND_REFUNDABLY,
    REFUND
  }

  DecisionRequest(List<Charge> charges, long cost, Operation operation) {
    this(charges, cost, operation, 0);
  }

  /** Returns the letter that stands for an algorithm in a counter's key and in the script. */
  static String letterOf(Algorithm algorithm) {
    return switch (algorithm) {
      case FIXED_WINDOW -> "f";
      case SLIDING_WINDOW -> "s";
      case TOKEN_BUCKET -> "t";
    };
  }

  DecisionRequest refund(long serverTime) {
    return new DecisionRequest(charges, cost, Operation.REFUND, serverTime);
  }

  boolean spends() {
    return operation == Operation.SPEND || operation == Operation.SPEND_REFUNDABLY;
  }

  /** Only one caller's keys are sure to share a slot. */
  boolean spansCallers() {
    for (int i = 1; i < charges.size(); i++) {
      if (!charges.get(i).caller().equals(charges.get(0).caller())) {
        return true;
      }
    }
    return false;
  }

  /** Returns the argument that decide.lua takes for this number of equal requests. */
  String toScriptArgument(int copies) {
    String mode =
        switch (operation) {
          case PEEK, SPEND -> "spend";
          case SPEND_REFUNDABLY -> "refundable";
          case REFUND -> "refund";
        };
    StringBuilder json = new StringBuilder(64 * charges.size());
    json.append("[\"").append(mode).append("\",").append(cost);
    json.append(',').append(operation == Operation.PEEK ? 0 : copies).append(',').append(chargedAt);
    for (Charge charge : charges) {
      String algorithm = letterOf(charge.quota().algorithm());
      for (Limit limit : charge.quota().limits()) {
        json.append(",\"").append(algorithm).append("\",").append(limit.count());
        json.append(',').append(limit.window().millis()).append(',').append(limit.capacity());
      }
    }
    return json.append(']').toString();
  }

  /**
   * Reads this request's result from the script's reply, and leaves the iterator after it.
   *
   * @param position the request's place among those that were merged
   */
  DecisionReply readReply(Iterator<?> result, int position, long serverTime) {
    long granted = (Long) result.next();
    if (operation == Operation.REFUND) {
      return new DecisionReply(List.of(), serverTime, granted == 1);
    }
    // The result says what is left after all merged requests, so add back what later ones spent.
    long spentLater = Math.max(0, granted - position - 1) * cost;
    List<Verdict> verdicts = new ArrayList<>(charges.size());
    boolean refundable = false;
    for (Charge charge : charges) {
      List<Limit> limits = charge.quota().limits();
      List<Allowance> allowances = new ArrayList<>(limits.size());
      long[] waits = new long[limits.size()];
      boolean fits = true;
      for (int i = 0; i < waits.length; i++) {
        long available = (Long) result.next();
        Duration reset = Duration.ofMillis((Long) result.next());
        allowances.add(new Allowance(limits.get(i), available + spentLater, reset));
        if (available < cost) {
          fits = false;
          waits[i] = (Long) result.next();
          refundable |= (Long) result.next() == 1;
        }
      }
      verdicts.add(
          position < granted || fits
              ? Verdict.allow(allowances)
              : Verdict.deny(allowances, waits, cost));
    }
    return new DecisionReply(verdicts, serverTime, refundable);
  }
}
