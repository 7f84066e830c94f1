package dev.ratectl.bench.figures;

import java.util.Arrays;

/** The median and the 99th percentile of the latencies in one round. */
public record LatencyRound(double medianMicros, double p99Micros) {
  public static LatencyRound of(long[] nanos) {
    long[] sorted = Arrays.stream(nanos).sorted().toArray();
    return new LatencyRound(
        sorted[sorted.length / 2] / 1e3, sorted[(int) (sorted.length * 0.99)] / 1e3);
  }
}
