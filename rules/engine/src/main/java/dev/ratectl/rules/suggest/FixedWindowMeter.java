package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Window;

/** A window opens at a request of the caller, and not at a round time on the clock. */
final class FixedWindowMeter implements PeakMeter {
  private final Window window;
  private long windowEnd = Long.MIN_VALUE;
  private long used;
  private long peak;

  FixedWindowMeter(Window window) {
    this.window = window;
  }

  @Override
  public void add(long millis) {
    if (millis >= windowEnd) {
      windowEnd = millis + window.millis();
      used = 0;
    }
    peak = Math.max(peak, ++used);
  }

  @Override
  public long peak() {
    return peak;
  }

  @Override
  public long bytes() {
    return 40;
  }
}
