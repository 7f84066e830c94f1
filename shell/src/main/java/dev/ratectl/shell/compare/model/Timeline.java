package dev.ratectl.shell.compare.model;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** Answers over time, in steps that widen as a log goes on, so that there are never many. */
final class Timeline {
  private static final int MOST_STEPS = 120;

  /** In seconds. Each divides the next, so that steps merge whole. Past a day they double. */
  private static final long[] LADDER = {
    1, 5, 10, 30, 60, 300, 600, 1800, 3600, 10_800, 21_600, 43_200, 86_400
  };

  private NavigableMap<Long, Answers> steps = new TreeMap<>();
  private long stepMillis = 1000;

  /** Times never go back. */
  void add(long millis, int allowedBy) {
    while (!steps.isEmpty() && millis - steps.firstKey() >= MOST_STEPS * stepMillis) {
      widen();
    }
    steps.computeIfAbsent(startOf(millis), start -> new Answers()).add(allowedBy);
  }

  Duration step() {
    return Duration.ofMillis(stepMillis);
  }

  Answers total() {
    Answers total = new Answers();
    steps.values().forEach(total::addAll);
    return total;
  }

  List<Modelled.Period> periods(List<Contender> contenders) {
    List<Modelled.Period> periods = new ArrayList<>();
    for (long start = steps.firstKey(); start <= steps.lastKey(); start += stepMillis) {
      Answers answers = steps.getOrDefault(start, new Answers());
      Map<Contender, Long> denied = new EnumMap<>(Contender.class);
      contenders.forEach(contender -> denied.put(contender, answers.deniedBy(contender)));
      periods.add(new Modelled.Period(Instant.ofEpochMilli(start), answers.total(), denied));
    }
    return periods;
  }

  private void widen() {
    long seconds = stepMillis / 1000;
    stepMillis = 1000 * LongStream.of(LADDER).filter(s -> s > seconds).min().orElse(2 * seconds);
    NavigableMap<Long, Answers> wider = new TreeMap<>();
    steps.forEach((start, answers) -> wider.merge(startOf(start), answers, Answers::addAll));
    steps = wider;
  }

  private long startOf(long millis) {
    return Math.floorDiv(millis, stepMillis) * stepMillis;
  }
}
