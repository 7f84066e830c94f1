package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Quota;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The counters of one caller under one rule and algorithm. Its owner does the locking. */
final class Account {
  private static final long MAIN = 0;

  /** The main limit's counter, and the others by their windows in seconds. */
  private final Map<Long, Counter> counters = new HashMap<>(2);

  Verdict decide(Quota quota, long cost, long now, boolean spends) {
    List<Limit> limits = quota.limits();
    counters.values().removeIf(counter -> now >= counter.expiresAt);

    Counter[] drawn = new Counter[limits.size()];
    boolean allowed = true;
    for (int i = 0; i < drawn.length; i++) {
      drawn[i] =
          counters.computeIfAbsent(place(limits, i), unused -> Counter.of(quota.algorithm()));
      allowed &= drawn[i].room(limits.get(i), now) >= cost;
    }

    List<Allowance> allowances = new ArrayList<>(drawn.length);
    long[] waits = new long[drawn.length];
    for (int i = 0; i < drawn.length; i++) {
      Counter counter = drawn[i];
      Limit limit = limits.get(i);
      if (spends && allowed) {
        counter.spend(limit, now, cost);
        counter.expiresAt = now;
      }
      long room = counter.room(limit, now);
      boolean inUse = room < limit.capacity();
      if (spends && inUse) {
        // On a denial too: the rule may have grown stricter since the expiry was set.
        counter.expiresAt = Math.max(counter.expiresAt, now + counter.life(limit, now));
      }
      long reset = inUse ? counter.waitFor(limit, now, room + 1) : 0;
      allowances.add(new Allowance(limit, room, Duration.ofMillis(reset)));
      waits[i] = room < cost && cost <= limit.capacity() ? counter.waitFor(limit, now, cost) : 0;
    }
    return allowed ? Verdict.allow(allowances) : Verdict.deny(allowances, waits, cost);
  }

  boolean reset(Quota quota, long now) {
    List<Limit> limits = quota.limits();
    boolean found = false;
    for (int i = 0; i < limits.size(); i++) {
      Counter counter = counters.remove(place(limits, i));
      found |= counter != null && now < counter.expiresAt;
    }
    return found;
  }

  /** Milliseconds until the last of its counters is forgotten. */
  long life(long now) {
    long last = now;
    for (Counter counter : counters.values()) {
      last = Math.max(last, counter.expiresAt);
    }
    return last - now;
  }

  int weight() {
    int weight = 0;
    for (Counter counter : counters.values()) {
      weight += counter.weight();
    }
    return weight;
  }

  private static long place(List<Limit> limits, int index) {
    return index == 0 ? MAIN : limits.get(index).window().seconds();
  }
}
