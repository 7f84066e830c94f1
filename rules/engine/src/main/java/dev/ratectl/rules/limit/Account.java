package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Quota;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The counters of one caller under one rule and algorithm. It relies on its owner for locking. */
final class Account {
  private static final int MAIN = 0;
  private static final int BYTES_A_COUNTER = 56;

  private @Nullable Counter first;

  Verdict decide(Quota quota, long cost, long now, boolean spends) {
    List<Limit> limits = quota.limits();
    removeIf(counter -> now >= counter.expiresAt);

    Counter[] drawn = new Counter[limits.size()];
    boolean allowed = true;
    for (int i = 0; i < drawn.length; i++) {
      drawn[i] = counterAt(place(limits, i), quota);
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
        // Extend the expiry on a denial too: the rule may have become stricter since it was set.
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
    removeIf(counter -> now >= counter.expiresAt);
    boolean found = false;
    for (int i = 0; i < limits.size(); i++) {
      int place = place(limits, i);
      found |= removeIf(counter -> counter.place == place);
    }
    return found;
  }

  /** Returns the milliseconds until the last of its counters expires. */
  long life(long now) {
    long last = now;
    for (Counter counter = first; counter != null; counter = counter.next) {
      last = Math.max(last, counter.expiresAt);
    }
    return last - now;
  }

  /** Returns the bytes that it uses beyond those of a caller with one ordinary counter. */
  int extraBytes() {
    int bytes = 0;
    for (Counter counter = first; counter != null; counter = counter.next) {
      bytes += counter.extraBytes() + (counter.next == null ? 0 : BYTES_A_COUNTER);
    }
    return bytes;
  }

  private Counter counterAt(int place, Quota quota) {
    for (Counter counter = first; counter != null; counter = counter.next) {
      if (counter.place == place) {
        return counter;
      }
    }
    Counter added = Counter.of(quota.algorithm());
    added.place = place;
    added.next = first;
    first = added;
    return added;
  }

  private boolean removeIf(Predicate<Counter> unwanted) {
    boolean removed = false;
    Counter rest = first;
    first = null;
    while (rest != null) {
      Counter counter = rest;
      rest = counter.next;
      if (unwanted.test(counter)) {
        removed = true;
      } else {
        counter.next = first;
        first = counter;
      }
    }
    return removed;
  }

  private static int place(List<Limit> limits, int index) {
    return index == 0 ? MAIN : Math.toIntExact(limits.get(index).window().seconds());
  }
}
