package dev.ratectl.shell.comparison.model;

import dev.ratectl.shell.comparison.model.ModelledResult.Period;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * Counts decisions per time step. The steps widen as the log goes on, which bounds their number.
 */
final class DecisionTimeline {
  private static final int MAX_STEPS = 120;

  /** Each length divides the next, so steps merge exactly. Beyond a day, the length doubles. */
  private static final long[] STEP_SECONDS = {
    1, 5, 10, 30, 60, 300, 600, 1800, 3600, 10_800, 21_600, 43_200, 86_400
  };

  /** A step's counters are the denials of each contender, and then the number of requests. */
  private static final int REQUESTS = Contender.COUNT;

  private final List<Contender> contenders;
  private NavigableMap<Long, long[]> steps = new TreeMap<>();
  private long stepMillis = 1000;

  DecisionTimeline(List<Contender> contenders) {
    this.contenders = contenders;
  }

  /** The time must not be earlier than in the previous call. */
  void add(long millis, int pattern) {
    while (!steps.isEmpty() && millis - steps.firstKey() >= MAX_STEPS * stepMillis) {
      widen();
    }
    long[] counters = countersAt(millis);
    counters[REQUESTS]++;
    for (Contender contender : contenders) {
      counters[contender.index()] += contender.allowedIn(pattern) ? 0 : 1;
    }
  }

  Duration step() {
    return Duration.ofMillis(stepMillis);
  }

  List<Period> periods() {
    List<Period> periods = new ArrayList<>();
    for (long start = steps.firstKey(); start <= steps.lastKey(); start += stepMillis) {
      long[] counters = countersAt(start);
      Map<Contender, Long> denied = new EnumMap<>(Contender.class);
      contenders.forEach(contender -> denied.put(contender, counters[contender.index()]));
      periods.add(new Period(counters[REQUESTS], denied));
    }
    return periods;
  }

  private void widen() {
    long seconds = stepMillis / 1000;
    stepMillis =
        1000 * LongStream.of(STEP_SECONDS).filter(s -> s > seconds).min().orElse(2 * seconds);
    Map<Long, long[]> narrow = steps;
    steps = new TreeMap<>();
    narrow.forEach(
        (start, counters) -> {
          long[] sums = countersAt(start);
          Arrays.setAll(sums, i -> sums[i] + counters[i]);
        });
  }

  private long[] countersAt(long millis) {
    long start = Math.floorDiv(millis, stepMillis) * stepMillis;
    return steps.computeIfAbsent(start, key -> new long[REQUESTS + 1]);
  }
}
