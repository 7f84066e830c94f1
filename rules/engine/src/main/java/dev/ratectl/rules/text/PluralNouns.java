package dev.ratectl.rules.text;

/** Writes a number with its noun. */
public final class PluralNouns {
  private PluralNouns() {}

  /** For example {@code 1 line} or {@code 2 lines}. */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
