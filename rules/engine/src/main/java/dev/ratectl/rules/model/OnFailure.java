package dev.ratectl.rules.model;

import java.util.Locale;

/** What a rule does while Redis is away. */
public enum OnFailure {
  /** Counts in this process alone. */
  LOCAL,
  ALLOW,
  DENY;

  public static OnFailure parse(String text) {
    return Choice.parse(text, values(), "a failure mode");
  }

  /** The spelling of rule files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
