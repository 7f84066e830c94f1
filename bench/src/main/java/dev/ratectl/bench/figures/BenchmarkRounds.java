package dev.ratectl.bench.figures;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The numbers of warm-up and measured rounds. Contenders take turns, so that a slow period of the
 * machine affects all of them.
 */
public record BenchmarkRounds(int warmUp, int measured) {
  /**
   * Returns a measurement for each contender, in their order. Each round starts with a different
   * contender.
   */
  public <T> List<BenchmarkMeasurement> alternate(
      List<T> contenders, Function<T, String> name, String unit, ToDoubleFunction<T> measure) {
    List<BenchmarkMeasurement> measurements = new ArrayList<>();
    contenders.forEach(
        one ->
            measurements.add(new BenchmarkMeasurement(name.apply(one), unit, new ArrayList<>())));
    for (int round = 0; round < warmUp + measured; round++) {
      for (int turn = 0; turn < contenders.size(); turn++) {
        int index = (round + turn) % contenders.size();
        double value = measure.applyAsDouble(contenders.get(index));
        if (round >= warmUp) {
          measurements.get(index).rounds().add(value);
        }
      }
    }
    return measurements;
  }
}
