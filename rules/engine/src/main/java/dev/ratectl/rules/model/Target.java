package dev.ratectl.rules.model;

import java.util.Locale;

/** What a rule counts by, and therefore what kind of {@link Caller} its counters belong to. */
public enum Target {
  IP,
  USER,
  /** One counter that all callers share. */
  ALL,
  /** The value of the request header that {@link Rule#targetName()} names. */
  HEADER,
  /** The value of the verified token's claim that {@link Rule#targetName()} names. */
  CLAIM;

  public static Target parse(String text) {
    return EnumParser.parse(text, values(), "a target");
  }

  /** Returns the name as it is written in rule files. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
