package dev.ratectl.bench.figures;

/** A result, and the bound that it should keep. */
public record Target(String what, double value, boolean isCeiling, double bound) {
  public static Target atLeast(double bound, String what, double value) {
    return new Target(what, value, false, bound);
  }

  public static Target atMost(double bound, String what, double value) {
    return new Target(what, value, true, bound);
  }

  public boolean isMet() {
    return isCeiling ? value <= bound : value >= bound;
  }
}
