package dev.ratectl.rules.counter;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The input of one decision. Equal requests in the same batch are sent to Redis as one.
 *
 * @param spends false to check the quota without spending it
 */
record DecisionRequest(Charge charge, long cost, boolean spends) {
  /** Returns the argument that decide.lua takes for this number of equal requests. */
  String toScriptArgument(int requests) {
    StringBuilder json = new StringBuilder(64);
    json.append("[\"").append(charge.quota().algorithm()).append("\",").append(cost);
    json.append(',').append(spends ? requests : 0);
    for (Limit limit : charge.quota().limits()) {
      json.append(',').append(limit.count()).append(',').append(limit.window().millis());
      json.append(',').append(limit.capacity());
    }
    return json.append(']').toString();
  }

  /** Returns how many numbers the script's reply holds for this request. */
  int resultSize() {
    return 1 + 3 * (1 + charge.quota().also().size());
  }

  /** Reads the verdict for one of the merged requests, given its position among them. */
  Verdict readVerdict(List<?> result, int position) {
    List<Limit> limits = charge.quota().limits();
    long granted = (Long) result.get(0);
    // The result says what is left after all merged requests, so add back what later ones spent.
    long spentLater = Math.max(0, granted - position - 1) * cost;

    List<Allowance> allowances = new ArrayList<>(limits.size());
    long[] waits = new long[limits.size()];
    boolean fits = true;
    for (int i = 0; i < waits.length; i++) {
      long available = (Long) result.get(3 * i + 1);
      Duration reset = Duration.ofMillis((Long) result.get(3 * i + 2));
      waits[i] = (Long) result.get(3 * i + 3);
      allowances.add(new Allowance(limits.get(i), available + spentLater, reset));
      fits &= available >= cost;
    }
    boolean allowed = spends ? position < granted : fits;
    return allowed ? Verdict.allow(allowances) : Verdict.deny(allowances, waits, cost);
  }
}
