package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import org.jspecify.annotations.Nullable;

/** One caller's usage of one limit. It holds no limit, so a new one applies to the old usage. */
abstract sealed class Counter permits FixedWindow, SlidingWindow, TokenBucket {
  /** When it is forgotten, as a Redis key would be. */
  long expiresAt;

  /** Which limit it counts: 0 for the main one, and else the seconds of its window. */
  int place;

  /** The account's next counter. A map would take more memory than the counters in it. */
  @Nullable Counter next;

  static Counter of(Algorithm algorithm) {
    return switch (algorithm) {
      case FIXED_WINDOW -> new FixedWindow();
      case SLIDING_WINDOW -> new SlidingWindow();
      case TOKEN_BUCKET -> new TokenBucket();
    };
  }

  /** How much can be spent now. */
  abstract long room(Limit limit, long now);

  abstract void spend(Limit limit, long now, long amount);

  /** Milliseconds until an amount that is not there now can be spent. */
  abstract long waitFor(Limit limit, long now, long amount);

  /** Milliseconds until a counter that is in use is as good as new. */
  long life(Limit limit, long now) {
    return waitFor(limit, now, limit.capacity());
  }

  /** Its memory beyond that of an ordinary counter. */
  int extraBytes() {
    return 0;
  }
}
