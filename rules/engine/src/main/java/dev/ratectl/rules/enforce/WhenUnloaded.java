package dev.ratectl.rules.enforce;

import java.util.Locale;

/**
 * What an enforcer does while it has no rules, from a store or from saved state. A pause or a block
 * that it knows of still applies first.
 */
public enum WhenUnloaded {
  /** Limits every caller to the default of 5 requests a minute. */
  FALLBACK,
  /** Allows every request, without counting it. */
  ALLOW,
  /** Refuses every request, with the outcome {@link Outcome#STORE_UNAVAILABLE}. */
  DENY;

  /** Returns the name as it is written in options and properties. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
