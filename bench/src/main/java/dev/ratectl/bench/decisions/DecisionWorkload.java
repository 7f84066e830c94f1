package dev.ratectl.bench.decisions;

import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A number of callers, each with a limit that does not refill while the benchmark runs. */
record DecisionWorkload(int callers, long limit) {
  static final Duration WINDOW = Duration.ofHours(1);

  <T> List<T> forEachCaller(IntFunction<T> make) {
    return IntStream.range(0, callers).mapToObj(make).toList();
  }

  /** Returns one Redis key per caller, with a prefix that no other contender uses. */
  List<String> newKeys() {
    String prefix = UUID.randomUUID().toString().substring(0, 8) + ":";
    return forEachCaller(caller -> prefix + caller);
  }
}
