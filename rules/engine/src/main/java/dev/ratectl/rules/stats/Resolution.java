package dev.ratectl.rules.stats;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;

/** The two grains in which every count is kept. */
enum Resolution {
  MINUTE(Duration.ofMinutes(1), Duration.ofHours(3)),
  HOUR(Duration.ofHours(1), Statistics.KEPT);

  private final Duration step;
  private final Duration reach;

  Resolution(Duration step, Duration reach) {
    this.step = step;
    this.reach = reach;
  }

  /** The finest that goes back so far. */
  static Resolution reaching(Duration since) {
    return since.compareTo(MINUTE.reach) <= 0 ? MINUTE : HOUR;
  }

  Duration step() {
    return step;
  }

  /** How long after its last write a period can still be asked for. */
  Duration life() {
    return reach.plus(step);
  }

  long period(Instant time) {
    return time.getEpochSecond() / step.toSeconds();
  }

  Instant start(long period) {
    return Instant.ofEpochSecond(period * step.toSeconds());
  }

  /** The periods that overlap the time since, oldest first. */
  List<Long> periods(Duration since, Instant now) {
    Instant from = now.minus(since.compareTo(reach) < 0 ? since : reach);
    return LongStream.rangeClosed(period(from), period(now)).boxed().toList();
  }
}
