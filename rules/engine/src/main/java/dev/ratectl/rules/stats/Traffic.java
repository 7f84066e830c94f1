package dev.ratectl.rules.stats;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * Requests per rule over time.
 *
 * @param points oldest first and without gaps; the last one is still incomplete
 */
public record Traffic(Duration step, List<Point> points) {
  /** The requests of one minute or hour, by the rule's name. */
  public record Point(Instant start, Map<String, Counts> rules) {
    /**
     * Returns the period's total. Shadow rules are excluded, as they count the same requests again.
     */
    public Counts total() {
      return rules.entrySet().stream()
          .filter(rule -> !rule.getKey().endsWith(SHADOW))
          .map(Map.Entry::getValue)
          .reduce(new Counts(0, 0), Counts::plus);
    }
  }

  /** Request counts. For a shadow rule, they are what it would have allowed and denied. */
  public record Counts(long allowed, long denied) {
    Counts plus(Counts other) {
      return new Counts(allowed + other.allowed, denied + other.denied);
    }
  }

  /** The suffix that is appended to the name of a shadow rule. */
  public static final String SHADOW = " (shadow)";

  /** Returns the sum of counts by rule. Shadow rules count the same requests again. */
  static long withoutShadows(Map<String, Long> countsByRule) {
    return countsByRule.entrySet().stream()
        .filter(rule -> !rule.getKey().endsWith(SHADOW))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }
}
