package dev.ratectl.shell.commands.operations.watch;

import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.stats.Traffic;
import dev.ratectl.rules.stats.Violations;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The enforcers' recent decisions.
 *
 * @param requestsPerSecond null until there are two readings
 * @param minutes oldest first; the last one is still in progress
 * @param offenders the callers with the most denials in these minutes
 * @param ipMaxUndercount the most that an address's count is too low by
 * @param userMaxUndercount the same for users
 */
record Web2Traffic(
    @Nullable Double requestsPerSecond,
    @Nullable Double deniedPerSecond,
    List<Traffic.Counts> minutes,
    List<Offender> offenders,
    long ipMaxUndercount,
    long userMaxUndercount) {

  static final Duration HISTORY_PERIOD = Duration.ofMinutes(15);
  private static final int MAX_OFFENDERS = 5;

  record Offender(String kind, String caller, long denied) {}

  /** Takes repeated readings, and compares each with the previous one. */
  static final class Reader implements Supplier<Web2Traffic> {
    private final Statistics statistics;
    private SlidingRateMeter requests = new SlidingRateMeter();
    private SlidingRateMeter denials = new SlidingRateMeter();
    private Map<Instant, Traffic.Counts> previousMinutes = Map.of();
    private long allowed;
    private long denied;

    Reader(Statistics statistics) {
      this.statistics = statistics;
    }

    @Override
    public Web2Traffic get() {
      Map<Instant, Traffic.Counts> minutes = new TreeMap<>();
      statistics
          .traffic(HISTORY_PERIOD)
          .points()
          .forEach(point -> minutes.put(point.start(), point.total()));
      long now = System.nanoTime();
      Violations violations = statistics.violations(HISTORY_PERIOD, MAX_OFFENDERS);
      if (Collections.disjoint(minutes.keySet(), previousMinutes.keySet())) {
        // Whole minutes may have been missed, and a rate over them would be too low.
        requests = new SlidingRateMeter();
        denials = new SlidingRateMeter();
      }
      minutes.forEach(this::addGrowth);
      previousMinutes = minutes;
      return new Web2Traffic(
          requests.rate(now, allowed + denied),
          denials.rate(now, denied),
          List.copyOf(minutes.values()),
          offenders(violations),
          violations.ipMaxUndercount(),
          violations.userMaxUndercount());
    }

    /**
     * Adds the growth of each minute separately, because the sum of all minutes falls when the
     * oldest one drops out.
     */
    private void addGrowth(Instant minute, Traffic.Counts counts) {
      Traffic.Counts known = previousMinutes.getOrDefault(minute, new Traffic.Counts(0, 0));
      allowed += Math.max(0, counts.allowed() - known.allowed());
      denied += Math.max(0, counts.denied() - known.denied());
    }

    private static List<Offender> offenders(Violations violations) {
      List<Offender> all = new ArrayList<>();
      violations.ip().forEach((caller, count) -> all.add(new Offender("ip", caller, count)));
      violations.user().forEach((caller, count) -> all.add(new Offender("user", caller, count)));
      all.sort(Comparator.comparingLong(Offender::denied).reversed());
      return List.copyOf(all.subList(0, Math.min(MAX_OFFENDERS, all.size())));
    }
  }
}
