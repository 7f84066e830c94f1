package dev.ratectl.rules.stats;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;

/** The two time resolutions at which every count is stored. */
enum TimeResolution {
  MINUTE(Duration.ofMinutes(1), Statistics.KEPT_BY_MINUTE),
  HOUR(Duration.ofHours(1), Statistics.KEPT);

  private final Duration step;
  private final Duration retention;

  TimeResolution(Duration step, Duration retention) {
    this.step = step;
    this.retention = retention;
  }

  /** Returns the finest resolution that is retained for at least this long. */
  static TimeResolution covering(Duration since) {
    return since.compareTo(MINUTE.retention) <= 0 ? MINUTE : HOUR;
  }

  Duration step() {
    return step;
  }

  /**
   * Returns how long a period's key must live after its last write, to remain available to queries.
   */
  Duration ttl() {
    return retention.plus(step);
  }

  long period(Instant time) {
    return time.getEpochSecond() / step.toSeconds();
  }

  Instant start(long period) {
    return Instant.ofEpochSecond(period * step.toSeconds());
  }

  /** Returns the periods that overlap the last {@code since}, oldest first. */
  List<Long> periods(Duration since, Instant now) {
    Instant from = now.minus(since.compareTo(retention) < 0 ? since : retention);
    return LongStream.rangeClosed(period(from), period(now)).boxed().toList();
  }
}
