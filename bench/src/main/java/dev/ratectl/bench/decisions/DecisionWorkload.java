package dev.ratectl.bench.decisions;

import dev.ratectl.rules.model.Quota;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A number of callers, each with a limit that does not refill while the benchmark runs.
 *
 * @param consumedBefore how much of that limit each caller has used when the timing starts
 */
record DecisionWorkload(int callers, long limit, long consumedBefore) {
  static final Duration WINDOW = Duration.ofHours(1);

  static final DecisionWorkload SPREAD = new DecisionWorkload(10_000, Quota.MAX_SLIDING_LIMIT, 0);
  static final DecisionWorkload HOT_KEY = new DecisionWorkload(1, 1_000_000_000, 0);
  static final DecisionWorkload DENIED_FLOOD = new DecisionWorkload(100, 5, 5);

  <T> List<T> forEachCaller(IntFunction<T> make) {
    return IntStream.range(0, callers).mapToObj(make).toList();
  }

  /** Returns one Redis key per caller, with a prefix that no other contender uses. */
  List<String> newKeys() {
    String prefix = UUID.randomUUID().toString().substring(0, 8) + ":";
    return forEachCaller(caller -> prefix + caller);
  }
}
