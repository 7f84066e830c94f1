package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import org.jetbrains.annotations.ApiStatus;

/**
 * A number of requests per window.
 *
 * @param capacity the most that can be spent at once: the burst for a token bucket, and otherwise
 *     the count
 */
public record Limit(long count, Window window, long capacity) {
  /** Lua counts in doubles, which represent every integer below this exactly. */
  private static final long DOUBLE_PRECISION_LIMIT = 1L << 53;

  public Limit {
    check("limit", count, window);
    check("burst", capacity, window);
  }

  public Limit(long count, Window window) {
    this(count, window, count);
  }

  /** Returns the highest limit, or burst, that can be counted exactly over this window. */
  @ApiStatus.Internal
  public static long maxCount(Window window) {
    return (DOUBLE_PRECISION_LIMIT - 1) / window.millis();
  }

  private static void check(String what, long value, Window window) {
    if (value < 1) {
      throw RulesException.badInput("a " + what + " of " + value + " is below 1. Give 1 or more.");
    }
    long max = maxCount(window);
    if (value > max) {
      throw RulesException.badInput(
          "a %s of %s cannot be counted exactly over %s. The maximum is %s."
              .formatted(what, value, window, max));
    }
  }

  /** For example {@code 600 per 1m, burst 50}. */
  @Override
  public String toString() {
    return count + " per " + window + (capacity == count ? "" : ", burst " + capacity);
  }
}
