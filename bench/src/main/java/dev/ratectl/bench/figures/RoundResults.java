package dev.ratectl.bench.figures;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What each contender's measured rounds returned, where a round gives several quantities. */
public record RoundResults<R>(List<String> names, List<List<R>> rounds) {
  /** Returns one quantity as a measurement for each contender, in their order. */
  public List<BenchmarkMeasurement> of(String unit, ToDoubleFunction<R> quantity) {
    return IntStream.range(0, names.size())
        .mapToObj(
            i ->
                new BenchmarkMeasurement(
                    names.get(i),
                    unit,
                    rounds.get(i).stream().map(quantity::applyAsDouble).toList()))
        .toList();
  }
}
