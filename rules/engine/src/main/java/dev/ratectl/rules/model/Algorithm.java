package dev.ratectl.rules.model;

import java.util.Locale;

/** How requests are counted against a limit. */
public enum Algorithm {
  /** The window opens at the first allowed request, and ends one window length later. */
  FIXED_WINDOW,
  /** An allowed request counts for exactly one window length. */
  SLIDING_WINDOW,
  /** The bucket starts full, and refills continuously at the rate of the limit per window. */
  TOKEN_BUCKET;

  public static Algorithm parse(String text) {
    return EnumParser.parse(text, values(), "an algorithm");
  }

  /** Returns the name as it is written in rule files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
