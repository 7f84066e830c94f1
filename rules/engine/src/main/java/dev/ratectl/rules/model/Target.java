package dev.ratectl.rules.model;

import java.util.Locale;

/** Whether a rule counts per IP address or per user. */
public enum Target {
  IP,
  USER;

  public static Target parse(String text) {
    return EnumParser.parse(text, values(), "a target");
  }

  /** Returns the name as it is written in rule files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
