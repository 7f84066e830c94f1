package dev.ratectl.rules.enforce;

import java.util.Locale;

/** Why a request was allowed or denied. */
public enum Outcome {
  ALLOWED,
  /** The address is in the rule set's {@code allow} list, so nothing was counted. */
  ALLOW_LISTED,
  LIMITED,
  /** The cost is above a limit's capacity, so waiting would not help. */
  COST_TOO_HIGH,
  /** The address is in the rule set's {@code deny} list. */
  DENY_LISTED,
  BLOCKED,
  PAUSED,
  /**
   * Redis returned no verdict, and the rule has {@code on_failure: deny}; or there are no rules,
   * and {@link WhenUnloaded#DENY} applies.
   */
  STORE_UNAVAILABLE,
  /** An exempt rule matches, so nothing was counted. */
  EXEMPT,
  /** The request repeats a header that its rule counts by, so nothing was counted. */
  REPEATED_HEADER;

  public boolean allowed() {
    return this == ALLOWED || this == ALLOW_LISTED || this == EXEMPT;
  }

  /** Returns the name as it appears in JSON and in metrics. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
