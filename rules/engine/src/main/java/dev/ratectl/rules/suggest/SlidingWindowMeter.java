package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Window;

/** A request counts until it is exactly one window old. */
final class SlidingWindowMeter implements PeakMeter {
  /** This takes 16 MB, and is ten times the highest limit that a sliding window can have. */
  static final int MAX_INSTANTS = 1_000_000;

  private final Window window;

  /** Each instant in the window that has a request, with the number of requests before it. */
  private final CountHistory instants = new CountHistory();

  private long total;
  private long peak;
  private boolean exact = true;

  SlidingWindowMeter(Window window) {
    this.window = window;
  }

  @Override
  public void add(long millis) {
    if (instants.size() == 0 || instants.time(instants.size() - 1) < millis) {
      instants.addLast(millis, total);
    }
    while (millis - instants.time(0) >= window.millis()) {
      instants.removeFirst();
    }
    if (instants.size() > MAX_INSTANTS) {
      instants.removeFirst();
      exact = false;
    }
    peak = Math.max(peak, ++total - instants.count(0));
  }

  @Override
  public long peak() {
    return peak;
  }

  @Override
  public boolean isExact() {
    return exact;
  }

  @Override
  public long bytes() {
    return 40 + instants.bytes();
  }
}
