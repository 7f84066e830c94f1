package dev.ratectl.rules.model;

import java.util.Locale;

/** Whom a rule counts by. */
public enum Target {
  IP,
  USER;

  public static Target parse(String text) {
    return Choice.parse(text, values(), "a target");
  }

  /** The spelling of rule files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
