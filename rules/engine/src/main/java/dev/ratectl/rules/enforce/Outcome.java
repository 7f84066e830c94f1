package dev.ratectl.rules.enforce;

import java.util.Locale;

/** Why a request was allowed or denied. */
public enum Outcome {
  ALLOWED,
  /** Its address is in the rule set's {@code allow}, so nothing was counted. */
  ALLOW_LISTED,
  LIMITED,
  /** Its cost is above a limit's capacity, so no wait would help. */
  COST_TOO_HIGH,
  /** Its address is in the rule set's {@code deny}. */
  DENY_LISTED,
  BLOCKED,
  PAUSED,
  /** Redis gave no verdict, and the rule says {@code on_failure: deny}. */
  STORE_UNAVAILABLE;

  public boolean allowed() {
    return this == ALLOWED || this == ALLOW_LISTED;
  }

  /** The spelling of JSON and of metrics. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
