package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Limit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** An allowed request counts while now − its time is less than the window. */
final class SlidingWindow extends Counter {
  private static final int ENTRIES_A_WEIGHT = 8;

  /** A time, and the running total before and after it. */
  private record Entry(long at, long before, long after) {}

  private final List<Entry> log = new ArrayList<>(2);

  /** Entries before this are dropped. They are cut off in bulk, since each cut moves the rest. */
  private int head;

  @Override
  long room(Limit limit, long now) {
    int oldest = oldest(limit, now);
    long used = oldest == log.size() ? 0 : newest().after() - log.get(oldest).before();
    return Math.max(0, limit.capacity() - used);
  }

  @Override
  void spend(Limit limit, long now, long amount) {
    Entry last = log.isEmpty() ? new Entry(now, 0, 0) : newest();
    head = oldest(limit, now);
    if (head > log.size() / 2) {
      log.subList(0, head).clear();
      head = 0;
    }
    log.add(new Entry(Math.max(now, last.at()), last.after(), last.after() + amount));
  }

  @Override
  long waitFor(Limit limit, long now, long amount) {
    long bound = newest().after() + amount - limit.capacity();
    return log.get(first(entry -> entry.after() >= bound)).at() + limit.window().millis() - now;
  }

  @Override
  int weight() {
    return 1 + log.size() / ENTRIES_A_WEIGHT;
  }

  private Entry newest() {
    return log.get(log.size() - 1);
  }

  private int oldest(Limit limit, long now) {
    return first(entry -> now - entry.at() < limit.window().millis());
  }

  private int first(Predicate<Entry> wanted) {
    int low = head;
    int high = log.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (wanted.test(log.get(middle))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
