package dev.ratectl.gateway.dashboard;

import dev.ratectl.rules.stats.Traffic;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Allowed and denied requests as stacked bars.
 *
 * @param axisMax the count at the top of the axis: a round, even number, so that its half is round
 *     too
 */
record TrafficChart(List<Bar> bars, Duration step, long axisMax) {
  /** In SVG units, each bar has a slot this wide, and the plot is {@link #HEIGHT} high. */
  static final int SLOT_WIDTH = 10;

  static final int HEIGHT = 1_000;

  /** Keeps one denial visible beside a million allowed requests. */
  private static final int MIN_BAR_HEIGHT = 6;

  record Bar(Instant start, long allowed, long denied) {}

  static TrafficChart of(Traffic traffic) {
    List<Bar> bars =
        traffic.points().stream()
            .map(point -> new Bar(point.start(), point.total().allowed(), point.total().denied()))
            .toList();
    long maxCount = bars.stream().mapToLong(bar -> bar.allowed() + bar.denied()).max().orElse(0);
    return new TrafficChart(bars, traffic.step(), roundUp(maxCount));
  }

  long allowed() {
    return bars.stream().mapToLong(Bar::allowed).sum();
  }

  long denied() {
    return bars.stream().mapToLong(Bar::denied).sum();
  }

  int width() {
    return bars.size() * SLOT_WIDTH;
  }

  int barHeight(long count) {
    return count == 0
        ? 0
        : (int) Math.max(MIN_BAR_HEIGHT, Math.round((double) count * HEIGHT / axisMax));
  }

  /** Returns the labels of the vertical axis, from top to bottom. */
  List<String> countLabels() {
    return List.of(abbreviate(axisMax), abbreviate(axisMax / 2), "0");
  }

  /** Returns five evenly spaced times, from the left edge to the right. */
  List<String> timeLabels() {
    Duration span = step.multipliedBy(bars.size());
    String pattern = span.toHours() >= 24 ? "d MMM HH:mm" : "HH:mm";
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).withZone(ZoneOffset.UTC);
    return IntStream.rangeClosed(0, 4)
        .mapToObj(i -> format.format(bars.get(0).start().plus(span.multipliedBy(i).dividedBy(4))))
        .toList();
  }

  private static long roundUp(long count) {
    for (long unit = 1; ; unit *= 10) {
      for (long multiple = 2; multiple <= 10; multiple += 2) {
        if (unit * multiple >= count) {
          return unit * multiple;
        }
      }
    }
  }

  private static String abbreviate(long count) {
    int thousands = Math.min(3, (Long.toString(count).length() - 1) / 3);
    return BigDecimal.valueOf(count, 3 * thousands).stripTrailingZeros().toPlainString()
        + List.of("", "k", "M", "G").get(thousands);
  }
}
