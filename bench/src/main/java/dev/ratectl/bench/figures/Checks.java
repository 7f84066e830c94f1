package dev.ratectl.bench.figures;

/** A fast wrong answer is no result, so a benchmark that sees one ends there. */
public final class Checks {
  private Checks() {}

  public static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }

  public static void requireEqual(String what, long found, long expected) {
    if (found != expected) {
      throw new IllegalStateException(what + ": found " + found + ", expected " + expected + ".");
    }
  }
}
