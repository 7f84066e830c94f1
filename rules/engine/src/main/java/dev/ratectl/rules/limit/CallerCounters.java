package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Quota;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The counters of one caller under one rule and algorithm. It relies on its owner for locking. */
final class CallerCounters {
  private static final int MAIN_LIMIT_ID = 0;
  private static final int BYTES_PER_COUNTER = 56;

  enum Mode {
    PEEK,
    SPEND,
    /** Another layer denies the request, so nothing is spent even if there is room. */
    DENIED_ELSEWHERE
  }

  private @Nullable LimitCounter first;

  Verdict decide(Quota quota, long cost, long now, Mode mode) {
    List<Limit> limits = quota.limits();
    removeIf(counter -> now >= counter.expiresAt);

    LimitCounter[] counters = new LimitCounter[limits.size()];
    boolean allowed = true;
    for (int i = 0; i < counters.length; i++) {
      counters[i] = findOrAddCounter(limitId(limits, i), quota);
      allowed &= counters[i].available(limits.get(i), now) >= cost;
    }

    List<Allowance> allowances = new ArrayList<>(counters.length);
    long[] waits = new long[counters.length];
    for (int i = 0; i < counters.length; i++) {
      LimitCounter counter = counters[i];
      Limit limit = limits.get(i);
      if (mode == Mode.SPEND && allowed) {
        counter.spend(limit, now, cost);
        counter.expiresAt = now;
      }
      long available = counter.available(limit, now);
      boolean inUse = available < limit.capacity();
      if (mode != Mode.PEEK && inUse) {
        // Extend the expiry on a denial too: the rule may have become stricter since it was set.
        counter.expiresAt = Math.max(counter.expiresAt, now + counter.millisUntilFull(limit, now));
      }
      long reset = inUse ? counter.millisUntilAvailable(limit, now, available + 1) : 0;
      allowances.add(new Allowance(limit, available, Duration.ofMillis(reset)));
      waits[i] =
          available < cost && cost <= limit.capacity()
              ? counter.millisUntilAvailable(limit, now, cost)
              : 0;
    }
    return allowed ? Verdict.allow(allowances) : Verdict.deny(allowances, waits, cost);
  }

  boolean reset(Quota quota, long now) {
    List<Limit> limits = quota.limits();
    removeIf(counter -> now >= counter.expiresAt);
    boolean found = false;
    for (int i = 0; i < limits.size(); i++) {
      int limitId = limitId(limits, i);
      found |= removeIf(counter -> counter.limitId == limitId);
    }
    return found;
  }

  /** Returns the milliseconds until the last of its counters expires. */
  long millisUntilExpiry(long now) {
    long last = now;
    for (LimitCounter counter = first; counter != null; counter = counter.next) {
      last = Math.max(last, counter.expiresAt);
    }
    return last - now;
  }

  /** Returns the bytes that it uses beyond those of a caller with one ordinary counter. */
  int extraBytes() {
    int bytes = 0;
    for (LimitCounter counter = first; counter != null; counter = counter.next) {
      bytes += counter.extraBytes() + (counter.next == null ? 0 : BYTES_PER_COUNTER);
    }
    return bytes;
  }

  private LimitCounter findOrAddCounter(int limitId, Quota quota) {
    for (LimitCounter counter = first; counter != null; counter = counter.next) {
      if (counter.limitId == limitId) {
        return counter;
      }
    }
    LimitCounter added = LimitCounter.of(quota.algorithm());
    added.limitId = limitId;
    added.next = first;
    first = added;
    return added;
  }

  private boolean removeIf(Predicate<LimitCounter> unwanted) {
    boolean removed = false;
    LimitCounter rest = first;
    first = null;
    while (rest != null) {
      LimitCounter counter = rest;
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

  private static int limitId(List<Limit> limits, int index) {
    return index == 0 ? MAIN_LIMIT_ID : Math.toIntExact(limits.get(index).window().seconds());
  }
}
