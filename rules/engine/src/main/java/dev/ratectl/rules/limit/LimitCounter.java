package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import org.jspecify.annotations.Nullable;

/**
 * One caller's usage of one limit. It does not store the limit, so a changed limit applies to the
 * existing usage.
 */
abstract sealed class LimitCounter
    permits FixedWindowCounter, SlidingWindowCounter, TokenBucketCounter {
  /** When the counter expires, like a Redis key. */
  long expiresAt;

  /** Which limit it counts: 0 for the main limit, and otherwise that limit's window in seconds. */
  int limitId;

  /** The caller's next counter in a linked list. A map would take more memory than the counters. */
  @Nullable LimitCounter next;

  static LimitCounter of(Algorithm algorithm) {
    return switch (algorithm) {
      case FIXED_WINDOW -> new FixedWindowCounter();
      case SLIDING_WINDOW -> new SlidingWindowCounter();
      case TOKEN_BUCKET -> new TokenBucketCounter();
    };
  }

  /** Returns how much can be spent now. */
  abstract long available(Limit limit, long now);

  abstract void spend(Limit limit, long now, long amount);

  /** Returns the milliseconds until an amount that is not available now can be spent. */
  abstract long millisUntilAvailable(Limit limit, long now, long amount);

  /** Returns the milliseconds until a counter that is in use is back at full capacity. */
  long millisUntilFull(Limit limit, long now) {
    return millisUntilAvailable(limit, now, limit.capacity());
  }

  /** Returns the bytes that it uses beyond those of an ordinary counter. */
  int extraBytes() {
    return 0;
  }
}
