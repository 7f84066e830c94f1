package dev.ratectl.bench.figures;

/** A measured value, and the upper or lower bound that it should meet. */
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
