package dev.ratectl.shell.report;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Counts requests per time step, and among them those of each series, such as the denials of one
 * rule. The steps widen as the log goes on, so a series takes the same memory for any log.
 */
public final class DecisionTimeline<K> {
  private static final int MAX_STEPS = 120;

  /** Its counters, and its entry in the map. */
  public static final int BYTES_PER_SERIES = MAX_STEPS * Long.BYTES + 64;

  /** Each length divides the next, so steps merge exactly. Beyond a day, the length doubles. */
  private static final long[] STEP_SECONDS = {
    1, 5, 10, 30, 60, 300, 600, 1800, 3600, 10_800, 21_600, 43_200, 86_400
  };

  private final Map<K, long[]> series = new HashMap<>();
  private long[] requests = new long[MAX_STEPS];
  private long stepMillis = 1000;
  private long startMillis;
  private int steps;

  /** Counts a request. Its time must not be earlier than the previous one's. */
  public void addRequest(long millis) {
    if (steps == 0) {
      startMillis = startOfStep(millis);
    }
    while (millis - startMillis >= MAX_STEPS * stepMillis) {
      widen();
    }
    steps = (int) ((millis - startMillis) / stepMillis) + 1;
    requests[steps - 1]++;
  }

  /** Counts the latest request in a series too. */
  public void mark(K key) {
    series.computeIfAbsent(key, unused -> new long[MAX_STEPS])[steps - 1]++;
  }

  public Duration step() {
    return Duration.ofMillis(stepMillis);
  }

  public Instant startOf(int step) {
    return Instant.ofEpochMilli(startMillis + step * stepMillis);
  }

  /** Returns one count for each step from the first request to the last. */
  public List<Long> requests() {
    return LongStream.of(requests).limit(steps).boxed().toList();
  }

  /** Returns the series' count for each step of {@link #requests}. */
  public List<Long> counts(K key) {
    return LongStream.of(series.getOrDefault(key, new long[steps])).limit(steps).boxed().toList();
  }

  public long total(K key) {
    return LongStream.of(series.getOrDefault(key, new long[0])).sum();
  }

  /** Draws every request, with those of this series as denied. */
  public DecisionChart.Strip strip(String label, K denials) {
    List<Long> denied = counts(denials);
    return new DecisionChart.Strip(
        label,
        ReportFormat.number(total(denials)) + " denied",
        IntStream.range(0, steps)
            .mapToObj(i -> new DecisionChart.Column(requests[i] - denied.get(i), denied.get(i)))
            .toList());
  }

  private void widen() {
    long narrowStart = startMillis;
    long narrowStep = stepMillis;
    long seconds = narrowStep / 1000;
    stepMillis =
        1000 * LongStream.of(STEP_SECONDS).filter(s -> s > seconds).min().orElse(2 * seconds);
    startMillis = startOfStep(narrowStart);
    requests = merge(requests, narrowStart, narrowStep);
    series.replaceAll((key, counts) -> merge(counts, narrowStart, narrowStep));
  }

  private long[] merge(long[] narrow, long narrowStart, long narrowStep) {
    long[] wide = new long[MAX_STEPS];
    for (int i = 0; i < MAX_STEPS; i++) {
      wide[(int) ((narrowStart + i * narrowStep - startMillis) / stepMillis)] += narrow[i];
    }
    return wide;
  }

  private long startOfStep(long millis) {
    return Math.floorDiv(millis, stepMillis) * stepMillis;
  }
}
