package dev.ratectl.shell.commands.operations.watch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns readings of a growing total into a rate, over about the last ten seconds. */
final class SlidingRateMeter {
  /** Enforcers report once per second, so the rate over a shorter span would fluctuate. */
  private static final long WINDOW_NANOS = Duration.ofSeconds(10).toNanos();

  private record Reading(long nanos, long total) {}

  private final List<Reading> readings = new ArrayList<>();

  /**
   * Returns the rate per second, or null if there is only one reading. A total that fell has been
   * reset, so the earlier readings are discarded.
   */
  @Nullable Double rate(long nanos, long total) {
    if (!readings.isEmpty() && total < readings.get(readings.size() - 1).total()) {
      readings.clear();
    }
    while (readings.size() > 1 && nanos - readings.get(1).nanos() >= WINDOW_NANOS) {
      readings.remove(0);
    }
    readings.add(new Reading(nanos, total));
    Reading oldest = readings.get(0);
    return nanos == oldest.nanos()
        ? null
        : 1e9 * (total - oldest.total()) / (nanos - oldest.nanos());
  }
}
