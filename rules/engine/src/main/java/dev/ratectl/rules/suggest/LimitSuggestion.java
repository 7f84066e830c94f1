package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Limit;

/**
 * What is suggested for one limit of a rule, with the callers' peaks under that limit.
 *
 * @param suggested has the present window, and the present burst if that differs from the limit
 * @param atPercentile the peak at the percentile that was asked for
 */
public record LimitSuggestion(
    Limit present, Limit suggested, Basis basis, long atPercentile, long p50, long p99, long max) {

  /** Where the suggested number comes from. */
  public enum Basis {
    /** The peak at the percentile. */
    PERCENTILE,
    /** That peak is too low to be a sensible limit for a new rule. */
    MINIMUM,
    /** That peak is above what a rule file allows. */
    MAXIMUM,
    /** A multiple of the highest peak, so that nobody in the log is denied. */
    HEADROOM
  }
}
