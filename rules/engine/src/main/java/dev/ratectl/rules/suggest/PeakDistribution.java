package dev.ratectl.rules.suggest;

import java.util.Map;
import java.util.TreeMap;

/** The peaks of all callers under one limit. Most are equal, so it counts callers by peak. */
final class PeakDistribution {
  private final TreeMap<Long, Long> callersByPeak = new TreeMap<>();
  private long callers;
  private long callersOverBurst;
  private long burstNeeded;
  private boolean exact = true;

  void add(PeakMeter caller) {
    callersByPeak.merge(caller.peak(), 1L, Long::sum);
    callers++;
    callersOverBurst += Long.signum(caller.burstNeeded());
    burstNeeded = Math.max(burstNeeded, caller.burstNeeded());
    exact &= caller.isExact();
  }

  long at(Percentile percentile) {
    long remaining = percentile.rank(callers);
    for (Map.Entry<Long, Long> entry : callersByPeak.entrySet()) {
      remaining -= entry.getValue();
      if (remaining <= 0) {
        return entry.getKey();
      }
    }
    throw new IllegalStateException("no caller was measured");
  }

  long max() {
    return callersByPeak.lastKey();
  }

  long callers() {
    return callers;
  }

  /** Returns how many callers sent more at one instant than the limit's own burst. */
  long callersOverBurst() {
    return callersOverBurst;
  }

  /** Returns the most that any of those callers sent at one instant. */
  long burstNeeded() {
    return burstNeeded;
  }

  boolean isExact() {
    return exact;
  }
}
