package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Limit;
import java.time.Duration;

/**
 * What is left of one limit.
 *
 * @param reset how long until {@code remaining} next grows; zero when nothing is used
 */
public record Allowance(Limit limit, long remaining, Duration reset) {
  /** The reset, rounded up. */
  public long resetSeconds() {
    return reset.plusNanos(999_999_999).toSeconds();
  }
}
