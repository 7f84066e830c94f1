package dev.ratectl.rules.suggest;

/** Writes a number with its noun. */
final class Plurals {
  private Plurals() {}

  static String of(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
