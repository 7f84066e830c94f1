package dev.ratectl.rules.model;

import java.util.Locale;

/** How requests are counted against a limit. */
public enum Algorithm {
  /** The window opens at the first allowed request, and is over one window later. */
  FIXED_WINDOW,
  /** An allowed request counts for exactly one window. */
  SLIDING_WINDOW,
  /** Starts full, and refills continuously at the limit per window. */
  TOKEN_BUCKET;

  public static Algorithm parse(String text) {
    return Choice.parse(text, values(), "an algorithm");
  }

  /** The spelling of rule files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
