package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;

/**
 * Finds one caller's peak under one limit: the lowest count at which the limiter would deny none of
 * its requests. Each kind mirrors a counter of the package {@code limit}.
 */
sealed interface PeakMeter extends HitGrouper.Group
    permits FixedWindowMeter, SlidingWindowMeter, TokenBucketMeter {

  static PeakMeter of(Algorithm algorithm, Limit limit) {
    return switch (algorithm) {
      case FIXED_WINDOW -> new FixedWindowMeter(limit.window());
      case SLIDING_WINDOW -> new SlidingWindowMeter(limit.window());
      case TOKEN_BUCKET -> new TokenBucketMeter(limit);
    };
  }

  long peak();

  /** Returns false if the true peak may be higher. */
  default boolean isExact() {
    return true;
  }

  /** Returns the most requests at one instant if the limit's own burst is lower, and else 0. */
  default long burstNeeded() {
    return 0;
  }
}
