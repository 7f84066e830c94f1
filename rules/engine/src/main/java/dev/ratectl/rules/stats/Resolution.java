package dev.ratectl.rules.stats;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;

/** The two time resolutions at which every count is stored. */
enum Resolution {
  MINUTE(Duration.ofMinutes(1), Duration.ofHours(3)),
  HOUR(Duration.ofHours(1), Statistics.KEPT);

  private final Duration step;
  private final Duration reach;

  Resolution(Duration step, Duration reach) {
    this.step = step;
    this.reach = reach;
  }

  /** Returns the finest resolution that is retained for at least this long. */
  static Resolution reaching(Duration since) {
    return since.compareTo(MINUTE.reach) <= 0 ? MINUTE : HOUR;
  }

  Duration step() {
    return step;
  }

  /**
   * Returns how long a period's key must live after its last write, to remain available to queries.
   */
  Duration life() {
    return reach.plus(step);
  }

  long period(Instant time) {
    return time.getEpochSecond() / step.toSeconds();
  }

  Instant start(long period) {
    return Instant.ofEpochSecond(period * step.toSeconds());
  }

  /** Returns the periods that overlap the last {@code since}, oldest first. */
  List<Long> periods(Duration since, Instant now) {
    Instant from = now.minus(since.compareTo(reach) < 0 ? since : reach);
    return LongStream.rangeClosed(period(from), period(now)).boxed().toList();
  }
}
