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
  /**
   * The requests of one minute or hour, by the rule's name. An allowed request counts for its rule
   * in every layer, and a denied one only for the rule that the answer named.
   *
   * @param allowedAgain how many of the rules' allowed requests repeat one of another layer
   */
  public record Point(Instant start, Map<String, Counts> rules, long allowedAgain) {
    public Point(Instant start, Map<String, Counts> rules) {
      this(start, rules, 0);
    }

    /** Returns the period's total, which has each request once, whatever its layers and shadows. */
    public Counts total() {
      return rules.entrySet().stream()
          .filter(rule -> !rule.getKey().endsWith(SHADOW))
          .map(Map.Entry::getValue)
          .reduce(new Counts(-allowedAgain, 0), Counts::plus);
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
