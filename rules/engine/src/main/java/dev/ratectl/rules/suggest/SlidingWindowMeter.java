package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Window;

/** A request counts until it is exactly one window old. */
final class SlidingWindowMeter implements PeakMeter {
  /**
   * Past this many instants in a window, those that are within this fraction of a window are merged
   * into the latest of them. That bounds memory, and can only raise the peak. It is above the
   * highest limit that a sliding window can have.
   */
  private static final int EXACT_INSTANTS = 200_000;

  private final Window window;

  /** Each instant in the window that has a request, with the number of requests before it. */
  private final CountHistory instants = new CountHistory();

  private long total;
  private long peak;

  SlidingWindowMeter(Window window) {
    this.window = window;
  }

  @Override
  public void add(long millis) {
    int last = instants.size() - 1;
    if (last >= EXACT_INSTANTS && slice(instants.time(last)) == slice(millis)) {
      long requestsBefore = instants.count(last);
      instants.removeLast();
      instants.addLast(millis, requestsBefore);
    } else if (last < 0 || instants.time(last) < millis) {
      instants.addLast(millis, total);
    }
    while (millis - instants.time(0) >= window.millis()) {
      instants.removeFirst();
    }
    peak = Math.max(peak, ++total - instants.count(0));
  }

  @Override
  public long peak() {
    return peak;
  }

  @Override
  public long bytes() {
    return 40 + instants.bytes();
  }

  private long slice(long millis) {
    return millis / (window.millis() / EXACT_INSTANTS + 1);
  }
}
