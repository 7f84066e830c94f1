package dev.ratectl.bench.figures;

/** Correctness checks. A benchmark fails as soon as it sees a wrong answer, however fast it was. */
public final class BenchmarkChecks {
  private BenchmarkChecks() {}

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
