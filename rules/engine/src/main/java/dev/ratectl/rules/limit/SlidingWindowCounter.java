package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Limit;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** A sliding window log. An allowed request counts until it is one window old. */
final class SlidingWindowCounter extends LimitCounter {
  /** Two numbers per entry: its time, and the running total after it. */
  private long[] log = new long[2];

  /** Entries before this index have expired. They stay in the log until it is full. */
  private int head;

  private int size;
  private long totalBeforeLog;

  @Override
  long available(Limit limit, long now) {
    long used = totalBefore(size) - totalBefore(oldestInWindow(limit, now));
    return Math.max(0, limit.capacity() - used);
  }

  @Override
  void spend(Limit limit, long now, long amount) {
    long time = size == 0 ? now : Math.max(now, time(size - 1));
    long total = totalBefore(size) + amount;
    head = oldestInWindow(limit, now);
    if (2 * size == log.length) {
      int kept = size - head;
      totalBeforeLog = totalBefore(head);
      log = Arrays.copyOfRange(log, 2 * head, 2 * (size + kept / 2 + 1));
      head = 0;
      size = kept;
    }
    log[2 * size] = time;
    log[2 * size + 1] = total;
    size++;
  }

  @Override
  long millisUntilAvailable(Limit limit, long now, long amount) {
    long bound = totalBefore(size) + amount - limit.capacity();
    return time(firstMatching(entry -> totalBefore(entry + 1) >= bound))
        + limit.window().millis()
        - now;
  }

  @Override
  int extraBytes() {
    return Long.BYTES * (log.length - 2);
  }

  private long time(int entry) {
    return log[2 * entry];
  }

  private long totalBefore(int entry) {
    return entry == 0 ? totalBeforeLog : log[2 * entry - 1];
  }

  private int oldestInWindow(Limit limit, long now) {
    return firstMatching(entry -> now - time(entry) < limit.window().millis());
  }

  private int firstMatching(IntPredicate wanted) {
    int low = head;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (wanted.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
