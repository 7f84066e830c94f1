package dev.ratectl.bench.figures;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** ratectl's figure as a multiple of that of the strongest peer in the same run. */
public record PeerComparison(List<BenchmarkMeasurement> measurements, String peer, double ratio) {
  /** Compares rates. The first contender is ratectl, and the others are its peers. */
  public static PeerComparison ofThroughput(RoundResults<ThroughputRound> results, String unit) {
    List<BenchmarkMeasurement> rates = results.of(unit, ThroughputRound::perSecond);
    BenchmarkMeasurement ratectl = rates.get(0);
    BenchmarkMeasurement strongest =
        Collections.min(
            rates.subList(1, rates.size()), Comparator.comparingDouble(ratectl::ratioTo));
    return new PeerComparison(rates, strongest.name(), ratectl.ratioTo(strongest))
        .with(results.of("us in process", ThroughputRound::processMicros))
        .with(results.of("us in Redis", ThroughputRound::redisMicros));
  }

  public PeerComparison with(List<BenchmarkMeasurement> more) {
    List<BenchmarkMeasurement> all = new ArrayList<>(measurements);
    all.addAll(more);
    return new PeerComparison(all, peer, ratio);
  }

  public BenchmarkResult atLeast(double factor) {
    var target = BenchmarkTarget.atLeast(factor, "times the strongest peer", ratio);
    return new BenchmarkResult(measurements, ratio, peer, List.of(target));
  }

  public BenchmarkResult withoutTarget() {
    return new BenchmarkResult(measurements, ratio, peer, List.of());
  }
}
