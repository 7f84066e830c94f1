package dev.ratectl.rules.counter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /** What a result starts with if the script failed on its request. */
  private static final double FAILED = -1;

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

  /** Hashing the quotas would take longer than comparing the few requests of one caller. */
  @Override
  public int hashCode() {
    return charges.get(0).caller().id().hashCode();
  }

  /** Returns the size of a packed request that has this number of counters. */
  static int packedSize(int counters) {
    return 2 + 3 * Double.BYTES + counters * (1 + 3 * Double.BYTES);
  }

  /** Writes what decide.lua takes for this number of equal requests. */
  void pack(ByteBuffer out, int copies, int counters) {
    char mode =
        switch (operation) {
          case PEEK, SPEND -> 's';
          case SPEND_REFUNDABLY -> 'r';
          case REFUND -> 'R';
        };
    out.put((byte) mode).putDouble((double) cost);
    out.putDouble(operation == Operation.PEEK ? 0 : copies).putDouble((double) chargedAt);
    out.put((byte) counters);
    for (Charge charge : charges) {
      char algorithm = letterOf(charge.quota().algorithm()).charAt(0);
      for (Limit limit : charge.quota().limits()) {
        out.put((byte) algorithm).putDouble((double) limit.count());
        out.putDouble((double) limit.window().millis()).putDouble((double) limit.capacity());
      }
    }
  }

  /** Reads the next result if it is an error message, and otherwise reads nothing. */
  static @Nullable String readError(ByteBuffer result) {
    if (result.getDouble(result.position()) != FAILED) {
      return null;
    }
    result.getDouble();
    byte[] message = new byte[result.getInt()];
    result.get(message);
    return new String(message, UTF_8);
  }

  /**
   * Reads this request's result from the script's reply.
   *
   * @param position the request's place among those that were merged
   */
  DecisionReply readReply(ByteBuffer result, int position, long serverTime) {
    if (operation == Operation.REFUND) {
      return new DecisionReply(List.of(), serverTime, result.getDouble() == 1);
    }
    List<Verdict> verdicts = new ArrayList<>(charges.size());
    boolean refundable = false;
    for (Charge charge : charges) {
      List<Limit> limits = charge.quota().limits();
      List<Allowance> allowances = new ArrayList<>(limits.size());
      long[] waits = new long[limits.size()];
      boolean fits = true;
      for (int i = 0; i < waits.length; i++) {
        long granted = (long) result.getDouble();
        long available = (long) result.getDouble();
        Duration reset = Duration.ofMillis((long) result.getDouble());
        waits[i] = (long) result.getDouble();
        boolean awaitsRefund = result.get() == 1;
        // The result says what is left after all merged requests, so add what later ones spent.
        long spentLater = Math.max(0, granted - position - 1) * cost;
        allowances.add(new Allowance(limits.get(i), available + spentLater, reset));
        fits &= position < granted || available >= cost;
        refundable |= awaitsRefund && available < cost;
      }
      verdicts.add(fits ? Verdict.allow(allowances) : Verdict.deny(allowances, waits, cost));
    }
    return new DecisionReply(verdicts, serverTime, refundable);
  }
}
