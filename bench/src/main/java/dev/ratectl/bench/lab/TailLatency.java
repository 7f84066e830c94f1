package dev.ratectl.bench.lab;

import dev.ratectl.bench.figures.BenchmarkMeasurement;
import dev.ratectl.bench.figures.BenchmarkResult;
import dev.ratectl.bench.figures.BenchmarkRounds;
import dev.ratectl.bench.figures.LatencyRound;
import dev.ratectl.bench.figures.RoundResults;
import dev.ratectl.bench.figures.ThroughputRound;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;

/** Compares ratectl's p99 latency with its peers', at half of the slowest one's full load. */
public final class TailLatency {
  /** As long as the time between ratectl's writes of its statistics, so that each round has one. */
  private static final Duration ROUND = Duration.ofSeconds(2);

  private static final BenchmarkRounds ROUNDS = new BenchmarkRounds(2, 9);

  private TailLatency() {}

  /**
   * Offers all of them the same rate.
   *
   * @param fullLoad the rounds at full load, with ratectl's first
   * @param measure runs the rounds with the given load
   */
  public static BenchmarkResult compare(
      RoundResults<ThroughputRound> fullLoad,
      BiFunction<OpenLoopLoad, BenchmarkRounds, RoundResults<LatencyRound>> measure) {
    List<BenchmarkMeasurement> rates = fullLoad.of("/s, full load", ThroughputRound::perSecond);
    double offered =
        rates.stream().mapToDouble(BenchmarkMeasurement::median).min().orElseThrow() / 2;
    RoundResults<LatencyRound> results = measure.apply(new OpenLoopLoad(offered, ROUND), ROUNDS);
    List<BenchmarkMeasurement> p99 = results.of("us, p99", LatencyRound::p99Micros);
    List<BenchmarkMeasurement> all = new ArrayList<>(p99);
    all.addAll(results.of("us, median", LatencyRound::medianMicros));
    all.addAll(rates);
    all.add(BenchmarkMeasurement.of("offered to each", "/s", offered));
    BenchmarkMeasurement ratectl = p99.get(0);
    BenchmarkMeasurement strongest =
        Collections.max(p99.subList(1, p99.size()), Comparator.comparingDouble(ratectl::ratioTo));
    return new BenchmarkResult(all, ratectl.ratioTo(strongest), strongest.name(), List.of());
  }
}
