package dev.ratectl.rules.counter;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * What one decision asks. Equal orders that wait together reach Redis as one.
 *
 * @param spends false to only look
 */
record Order(Charge charge, long cost, boolean spends) {
  /** The argument that decide.lua takes for so many requests of this kind. */
  String argument(int requests) {
    StringBuilder json = new StringBuilder(64);
    json.append("[\"").append(charge.quota().algorithm()).append("\",").append(cost);
    json.append(',').append(spends ? requests : 0);
    for (Limit limit : charge.quota().limits()) {
      json.append(',').append(limit.count()).append(',').append(limit.window().millis());
      json.append(',').append(limit.capacity());
    }
    return json.append(']').toString();
  }

  /** How many numbers the script returns for it. */
  int resultSize() {
    return 1 + 3 * (1 + charge.quota().also().size());
  }

  /** Reads, from the script's result, the verdict of the request that came at this position. */
  Verdict verdict(List<?> result, int position) {
    List<Limit> limits = charge.quota().limits();
    long granted = (Long) result.get(0);
    // The result tells what is left after all of them, and this one came before the rest.
    long spentLater = Math.max(0, granted - position - 1) * cost;

    List<Allowance> allowances = new ArrayList<>(limits.size());
    long[] waits = new long[limits.size()];
    boolean hasRoom = true;
    for (int i = 0; i < waits.length; i++) {
      long room = (Long) result.get(3 * i + 1);
      Duration reset = Duration.ofMillis((Long) result.get(3 * i + 2));
      waits[i] = (Long) result.get(3 * i + 3);
      allowances.add(new Allowance(limits.get(i), room + spentLater, reset));
      hasRoom &= room >= cost;
    }
    boolean allowed = spends ? position < granted : hasRoom;
    return allowed ? Verdict.allow(allowances) : Verdict.deny(allowances, waits, cost);
  }
}
