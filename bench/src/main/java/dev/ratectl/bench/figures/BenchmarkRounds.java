package dev.ratectl.bench.figures;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The numbers of warm-up and measured rounds. Contenders take turns, so that a slow period of the
 * machine affects all of them.
 */
public record BenchmarkRounds(int warmUp, int measured) {
  /** The length of each of the {@link #shortRounds}. */
  public static final Duration SHORT_ROUND = Duration.ofMillis(500);

  /**
   * A machine's speed drifts over seconds. Many short rounds keep the contenders' turns close
   * together, so that the drift cancels out of their ratio.
   */
  public static BenchmarkRounds shortRounds(boolean quick) {
    return quick ? new BenchmarkRounds(4, 13) : new BenchmarkRounds(8, 21);
  }

  /** Returns a measurement for each contender, in their order. */
  public <T> List<BenchmarkMeasurement> alternate(
      List<T> contenders, Function<T, String> name, String unit, ToDoubleFunction<T> measure) {
    return alternate(contenders, name, measure::applyAsDouble).of(unit, Double::doubleValue);
  }

  /** Each round starts with a different contender. */
  public <T, R> RoundResults<R> alternate(
      List<T> contenders, Function<T, String> name, Function<T, R> measure) {
    List<List<R>> results = contenders.stream().<List<R>>map(one -> new ArrayList<>()).toList();
    for (int round = 0; round < warmUp + measured; round++) {
      for (int turn = 0; turn < contenders.size(); turn++) {
        int index = (round + turn) % contenders.size();
        R result = measure.apply(contenders.get(index));
        if (round >= warmUp) {
          results.get(index).add(result);
        }
      }
    }
    return new RoundResults<>(contenders.stream().map(name).toList(), results);
  }
}
