package dev.ratectl.rules.suggest;

import dev.ratectl.rules.suggest.LimitSuggestion.Basis;

/** Turns the callers' peaks into a limit. */
interface LimitPolicy {
  LimitPolicy PERCENTILE = (rule, atPercentile, max) -> new Choice(atPercentile, Basis.PERCENTILE);

  record Choice(long count, Basis basis) {}

  Choice choose(CountingRule rule, long atPercentile, long max);
}
