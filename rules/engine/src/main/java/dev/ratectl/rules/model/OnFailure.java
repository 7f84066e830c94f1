package dev.ratectl.rules.model;

import java.util.Locale;

/** What a rule does while Redis is unreachable. */
public enum OnFailure {
  /** Counts in this process's memory, separately from other processes. */
  LOCAL,
  ALLOW,
  DENY;

  public static OnFailure parse(String text) {
    return EnumParser.parse(text, values(), "a failure mode");
  }

  /** Returns the name as it is written in rule files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
