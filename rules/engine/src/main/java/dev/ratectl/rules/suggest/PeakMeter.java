package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Window;

/** Finds one caller's peak under one limit: the most requests that it made in one window. */
sealed interface PeakMeter extends HitGrouper.Group permits FixedWindowMeter, SlidingWindowMeter {
  /** A bucket refills all the time, so any stretch as long as its window is one of its windows. */
  static PeakMeter of(Algorithm algorithm, Window window) {
    return switch (algorithm) {
      case FIXED_WINDOW -> new FixedWindowMeter(window);
      case SLIDING_WINDOW, TOKEN_BUCKET -> new SlidingWindowMeter(window);
    };
  }

  long peak();
}
