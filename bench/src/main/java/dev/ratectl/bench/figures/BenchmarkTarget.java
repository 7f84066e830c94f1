package dev.ratectl.bench.figures;

/** A measured value, and the upper or lower bound that it should meet. */
public record BenchmarkTarget(String what, double value, boolean isUpperBound, double bound) {
  public static BenchmarkTarget atLeast(double bound, String what, double value) {
    return new BenchmarkTarget(what, value, false, bound);
  }

  public static BenchmarkTarget atMost(double bound, String what, double value) {
    return new BenchmarkTarget(what, value, true, bound);
  }

  public boolean isMet() {
    return isUpperBound ? value <= bound : value >= bound;
  }
}
