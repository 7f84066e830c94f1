package dev.ratectl.shell.watch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns readings of a growing total into a rate, over the last ten seconds or so. */
final class Meter {
  /** Enforcers report once a second, so a shorter span would jump about. */
  private static final long SPAN = Duration.ofSeconds(10).toNanos();

  private record Reading(long nanos, long total) {}

  private final List<Reading> readings = new ArrayList<>();

  /** A second, or null from a single reading. A total that fell was wiped, and starts afresh. */
  @Nullable Double rate(long nanos, long total) {
    if (!readings.isEmpty() && total < readings.get(readings.size() - 1).total()) {
      readings.clear();
    }
    while (readings.size() > 1 && nanos - readings.get(1).nanos() >= SPAN) {
      readings.remove(0);
    }
    readings.add(new Reading(nanos, total));
    Reading oldest = readings.get(0);
    return nanos == oldest.nanos()
        ? null
        : 1e9 * (total - oldest.total()) / (nanos - oldest.nanos());
  }
}
