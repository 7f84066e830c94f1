package dev.ratectl.bench.lab;

/** The number of calls, and the time from the common start until the last one returned. */
public record LoadTotals(long calls, long nanos) {
  public double perSecond() {
    return calls * 1e9 / nanos;
  }
}
