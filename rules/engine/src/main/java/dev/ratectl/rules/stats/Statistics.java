package dev.ratectl.rules.stats;

import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import io.lettuce.core.ScoredValue;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Reads the statistics of a namespace, which all of its enforcers add to. */
public final class Statistics {
  /** How long statistics are retained. */
  public static final Duration KEPT = Duration.ofDays(7);

  private final RedisLink redis;
  private final Keys keys;
  private final InstantSource clock;

  /**
   * Does no I/O.
   *
   * @deprecated It takes internal types. Use {@code Web2Plane.statistics()}.
   */
  @Deprecated(since = "1.1.0")
  public Statistics(RedisLink redis, Keys keys, InstantSource clock) {
    this.redis = redis;
    this.keys = keys;
    this.clock = clock;
  }

  /**
   * Returns the most denied callers, up to the given number of each kind. The range is rounded to
   * whole minutes, or to whole hours if it is longer than 3 hours.
   */
  public Violations violations(Duration since, int limit) {
    TimeResolution resolution = TimeResolution.covering(since);
    List<Long> periods = resolution.periods(since, clock.instant());
    return new Violations(
        top(read(StatisticsSeries.IP, resolution, periods), limit),
        top(read(StatisticsSeries.USER, resolution, periods), limit),
        resolution.start(periods.get(0)));
  }

  /** Returns the traffic per minute, or per hour if the range is longer than 3 hours. */
  public Traffic traffic(Duration since) {
    TimeResolution resolution = TimeResolution.covering(since);
    List<Long> periods = resolution.periods(since, clock.instant());
    List<Map<String, Long>> allowed = read(StatisticsSeries.ALLOWED, resolution, periods);
    List<Map<String, Long>> denied = read(StatisticsSeries.DENIED, resolution, periods);
    List<Traffic.Point> points = new ArrayList<>();
    for (int i = 0; i < periods.size(); i++) {
      Map<String, Traffic.Counts> rules = new TreeMap<>();
      allowed.get(i).forEach((rule, count) -> rules.put(rule, new Traffic.Counts(count, 0)));
      denied
          .get(i)
          .forEach((rule, n) -> rules.merge(rule, new Traffic.Counts(0, n), Traffic.Counts::plus));
      points.add(new Traffic.Point(resolution.start(periods.get(i)), rules));
    }
    return new Traffic(resolution.step(), points);
  }

  /**
   * Creates an empty buffer for counts.
   *
   * @deprecated It returns an internal type. An {@code Enforcer} counts its own decisions.
   */
  @Deprecated(since = "1.1.0")
  public Tally tally() {
    return new Tally(redis, keys, clock);
  }

  /**
   * Reads each period's set. They are summed here, as a union of a week's sets would stall Redis.
   */
  private List<Map<String, Long>> read(
      StatisticsSeries series, TimeResolution resolution, List<Long> periods) {
    return redis.read(
        session -> {
          List<CompletableFuture<Map<String, Long>>> sets = new ArrayList<>();
          for (long period : periods) {
            var members =
                session.commands().zrangeWithScores(series.key(keys, resolution, period), 0, -1);
            sets.add(members.thenApply(Statistics::counts).toCompletableFuture());
          }
          return CompletableFuture.allOf(sets.toArray(CompletableFuture<?>[]::new))
              .thenApply(done -> sets.stream().map(CompletableFuture::join).toList());
        });
  }

  private static Map<String, Long> counts(List<ScoredValue<String>> members) {
    Map<String, Long> counts = new HashMap<>();
    members.forEach(member -> counts.put(member.getValue(), (long) member.getScore()));
    return counts;
  }

  private static Map<String, Long> top(List<Map<String, Long>> periods, int limit) {
    Map<String, Long> sums = new HashMap<>();
    periods.forEach(period -> period.forEach((caller, n) -> sums.merge(caller, n, Long::sum)));
    return largest(sums, limit);
  }

  static Map<String, Long> largest(Map<String, Long> counts, int limit) {
    Map<String, Long> largest = new LinkedHashMap<>();
    counts.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(limit)
        .forEachOrdered(entry -> largest.put(entry.getKey(), entry.getValue()));
    return largest;
  }
}
