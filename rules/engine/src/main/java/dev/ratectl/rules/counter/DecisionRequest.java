package dev.ratectl.rules.counter;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import java.time.Duration;
import java.util.ArrayList;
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

  // The modes of decide.lua.
  private static final int ONE_SERVER = 0;
  private static final int FINAL = 1;
  private static final int REFUNDABLE = 2;
  private static final int REFUND = 3;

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

  /** Returns whether the script takes a second key for each counter, for its pending refunds. */
  boolean tracksRefunds(boolean sharded) {
    return operation == Operation.SPEND_REFUNDABLY || (sharded && operation == Operation.SPEND);
  }

  /** Returns the argument that decide.lua takes for this number of equal requests. */
  String toScriptArgument(int copies, boolean sharded) {
    int mode =
        switch (operation) {
          case PEEK -> ONE_SERVER;
          case SPEND -> sharded ? FINAL : ONE_SERVER;
          case SPEND_REFUNDABLY -> REFUNDABLE;
          case REFUND -> REFUND;
        };
    StringBuilder json = new StringBuilder(64 * charges.size());
    json.append('[').append(mode).append(',').append(cost);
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

  /** Returns how many numbers the script's reply holds for this request. */
  int resultSize(boolean sharded) {
    if (operation == Operation.REFUND) {
      return 1;
    }
    int size = tracksRefunds(sharded) ? 2 : 1;
    for (Charge charge : charges) {
      size += 3 * (1 + charge.quota().also().size());
    }
    return size;
  }

  /** Reads the reply for one of the merged requests, given its position among them. */
  DecisionReply readReply(List<?> result, int position, long serverTime, boolean sharded) {
    if (operation == Operation.REFUND) {
      return new DecisionReply(List.of(), serverTime, false);
    }
    boolean undoable = tracksRefunds(sharded) && (Long) result.get(result.size() - 1) == 1;
    if (charges.size() == 1) {
      Verdict verdict = readVerdict(charges.get(0), result, 1, position);
      return new DecisionReply(List.of(verdict), serverTime, undoable);
    }
    List<Verdict> verdicts = new ArrayList<>(charges.size());
    int from = 1;
    for (Charge charge : charges) {
      Verdict verdict = readVerdict(charge, result, from, position);
      verdicts.add(verdict);
      from += 3 * verdict.allowances().size();
    }
    return new DecisionReply(verdicts, serverTime, undoable);
  }

  private Verdict readVerdict(Charge charge, List<?> result, int from, int position) {
    List<Limit> limits = charge.quota().limits();
    long granted = (Long) result.get(0);
    // The result says what is left after all merged requests, so add back what later ones spent.
    long spentLater = Math.max(0, granted - position - 1) * cost;

    List<Allowance> allowances = new ArrayList<>(limits.size());
    long[] waits = new long[limits.size()];
    boolean fits = true;
    for (int i = 0; i < waits.length; i++) {
      long available = (Long) result.get(from + 3 * i);
      Duration reset = Duration.ofMillis((Long) result.get(from + 3 * i + 1));
      waits[i] = (Long) result.get(from + 3 * i + 2);
      allowances.add(new Allowance(limits.get(i), available + spentLater, reset));
      fits &= available >= cost;
    }
    return position < granted || fits
        ? Verdict.allow(allowances)
        : Verdict.deny(allowances, waits, cost);
  }
}
