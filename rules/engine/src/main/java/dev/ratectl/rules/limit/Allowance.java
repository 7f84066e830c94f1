package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Limit;
import java.time.Duration;

/**
 * What is left of one limit.
 *
 * @param reset the time until {@code remaining} next increases; zero if nothing is used
 */
public record Allowance(Limit limit, long remaining, Duration reset) {
  /** Returns the reset time in seconds, rounded up. */
  public long resetSeconds() {
    return reset.plusNanos(999_999_999).toSeconds();
  }
}
