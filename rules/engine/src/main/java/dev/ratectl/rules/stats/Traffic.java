package dev.ratectl.rules.stats;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * Requests by rule over time.
 *
 * @param points oldest first and without gaps; the last one is still filling
 */
public record Traffic(Duration step, List<Point> points) {
  /** The requests of one minute or hour, by the rule's name. */
  public record Point(Instant start, Map<String, Counts> rules) {
    /** All requests of the period. Shadow rules see the same requests again, and are left out. */
    public Counts total() {
      return rules.entrySet().stream()
          .filter(rule -> !rule.getKey().endsWith(SHADOW))
          .map(Map.Entry::getValue)
          .reduce(new Counts(0, 0), Counts::plus);
    }
  }

  /** For a shadow rule, what it would have allowed and denied. */
  public record Counts(long allowed, long denied) {
    Counts plus(Counts other) {
      return new Counts(allowed + other.allowed, denied + other.denied);
    }
  }

  /** Follows the name of a shadow rule. */
  public static final String SHADOW = " (shadow)";
}
