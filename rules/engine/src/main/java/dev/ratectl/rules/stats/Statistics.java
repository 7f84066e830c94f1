package dev.ratectl.rules.stats;

import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.rules.redis.Session;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import org.jetbrains.annotations.ApiStatus;

/** Reads the statistics of a namespace, which all of its enforcers add to. */
public final class Statistics {
  /** How long statistics are retained. */
  public static final Duration KEPT = Duration.ofDays(7);

  /**
   * How long they are retained by the minute.
   *
   * @hidden
   */
  @ApiStatus.Internal public static final Duration KEPT_BY_MINUTE = Duration.ofHours(3);

  private record PeriodCounts(
      long number, Map<String, Long> set, Optional<HeavyHitters.Summary<String>> overflow) {}

  private final RedisLink redis;
  private final Keys keys;
  private final InstantSource clock;
  private final PeriodReader reader;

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
    reader = new PeriodReader(redis, keys);
  }

  /**
   * Returns the most denied callers, up to the given number of each kind. The range is rounded to
   * whole minutes, or to whole hours if it is longer than 3 hours.
   */
  public Violations violations(Duration since, int limit) {
    TimeResolution resolution = TimeResolution.covering(since);
    List<Long> periods = resolution.periods(since, clock.instant());
    HeavyHitters.Summary<String> ips = callers(StatisticsSeries.IP, resolution, periods);
    HeavyHitters.Summary<String> users = callers(StatisticsSeries.USER, resolution, periods);
    HeavyHitters.Summary<String> headers = callers(StatisticsSeries.HEADER, resolution, periods);
    HeavyHitters.Summary<String> claims = callers(StatisticsSeries.CLAIM, resolution, periods);
    return new Violations(
        largest(ips.counts(), limit),
        largest(users.counts(), limit),
        resolution.start(periods.get(0)),
        ips.maxUndercount(),
        users.maxUndercount(),
        largest(headers.counts(), limit),
        largest(claims.counts(), limit),
        headers.maxUndercount(),
        claims.maxUndercount());
  }

  /** Returns the traffic per minute, or per hour if the range is longer than 3 hours. */
  public Traffic traffic(Duration since) {
    TimeResolution resolution = TimeResolution.covering(since);
    List<Long> periods = resolution.periods(since, clock.instant());
    List<Map<String, Long>> allowed =
        reader.readSets(StatisticsSeries.ALLOWED, resolution, periods);
    List<Map<String, Long>> denied = reader.readSets(StatisticsSeries.DENIED, resolution, periods);
    List<Map<String, Long>> layered =
        reader.readSets(StatisticsSeries.LAYERED, resolution, periods);
    List<Traffic.Point> points = new ArrayList<>();
    for (int i = 0; i < periods.size(); i++) {
      Map<String, Traffic.Counts> rules = new TreeMap<>();
      allowed.get(i).forEach((rule, count) -> rules.put(rule, new Traffic.Counts(count, 0)));
      denied
          .get(i)
          .forEach((rule, n) -> rules.merge(rule, new Traffic.Counts(0, n), Traffic.Counts::plus));
      layered
          .get(i)
          .forEach((rule, n) -> rules.merge(rule, new Traffic.Counts(n, 0), Traffic.Counts::plus));
      points.add(new Traffic.Point(resolution.start(periods.get(i)), rules, sum(layered.get(i))));
    }
    return new Traffic(resolution.step(), points);
  }

  /**
   * Returns the busiest callers or networks. The range is rounded as for {@link #violations}.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public TopCallers topCallers(Duration since, TopCallers.Grouping grouping, int limit) {
    Instant now = clock.instant();
    Instant from = now.minus(since.compareTo(KEPT) < 0 ? since : KEPT);
    return new TopCallersReader(reader, from, now, now).read(grouping, limit);
  }

  /**
   * Returns the busiest callers or networks from one time until just before another. The range is
   * widened to whole minutes, or to whole hours if it starts more than 3 hours ago.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public TopCallers topCallers(Instant from, Instant to, TopCallers.Grouping grouping, int limit) {
    return new TopCallersReader(reader, from, to, clock.instant()).read(grouping, limit);
  }

  /**
   * Returns every caller of one kind that the violations or the busiest callers still name,
   * starting with those of the last 3 hours. A violation's user id is left out if it was cut.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public Set<String> recordedCallers(Target kind) {
    StatisticsSeries violators =
        switch (kind) {
          case IP -> StatisticsSeries.IP;
          case USER -> StatisticsSeries.USER;
          case HEADER -> StatisticsSeries.HEADER;
          case CLAIM -> StatisticsSeries.CLAIM;
          case ALL -> throw new IllegalArgumentException("A shared counter has no callers.");
        };
    Set<String> names = new LinkedHashSet<>();
    // A caller that stands out in its minute may have been dropped from its hour.
    for (TimeResolution resolution : TimeResolution.values()) {
      List<Long> periods = resolution.periods(KEPT, clock.instant());
      largest(callers(violators, resolution, periods).counts(), Integer.MAX_VALUE).keySet().stream()
          .filter(name -> !RecordedUserIds.isCut(name))
          .forEach(names::add);
      if (kind != Target.IP && kind != Target.USER) {
        continue;
      }
      TopCallers.Kind busiest = kind == Target.USER ? TopCallers.Kind.USER : TopCallers.Kind.IP;
      for (CallerSketch sketch : reader.readSketches(busiest, resolution, periods)) {
        sketch.callers().forEach(entry -> names.add(entry.caller()));
      }
    }
    return names;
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

  /** Sums the periods here, as a union of a week's sets would stall Redis. */
  private HeavyHitters.Summary<String> callers(
      StatisticsSeries series, TimeResolution resolution, List<Long> periods) {
    List<PeriodCounts> stored =
        reader.readInBatches(
            periods, (session, period) -> readWithOverflow(session, series, resolution, period));
    Map<String, Long> sums = new HashMap<>();
    long maxUndercount = 0;
    List<Long> unbounded = new ArrayList<>();
    long listedInUnbounded = 0;
    for (PeriodCounts period : stored) {
      period.set().forEach((caller, n) -> sums.merge(caller, n, Long::sum));
      if (period.overflow().isPresent()) {
        period.overflow().get().counts().forEach((caller, n) -> sums.merge(caller, n, Long::sum));
        maxUndercount += period.overflow().get().maxUndercount();
      } else if (period.set().size() >= series.maxMembers()) {
        unbounded.add(period.number());
        listedInUnbounded += sum(period.set());
      }
    }
    if (!unbounded.isEmpty()) {
      // 1.0.0 kept no record of what it dropped, so any denial that is not listed may be missing.
      long denied =
          reader.readSets(StatisticsSeries.DENIED, resolution, unbounded).stream()
              .mapToLong(Statistics::sum)
              .sum();
      maxUndercount += Math.max(0, denied - listedInUnbounded);
    }
    return new HeavyHitters.Summary<>(sums, maxUndercount);
  }

  /** Reads the sketch first, so that a count that moves there meanwhile is not read twice. */
  private CompletionStage<PeriodCounts> readWithOverflow(
      Session session, StatisticsSeries series, TimeResolution resolution, long period) {
    var sketch = session.commands().get(series.overflowKey(keys, resolution, period));
    return sketch.thenCombine(
        PeriodReader.readSet(session, series.key(keys, resolution, period)),
        (text, set) ->
            new PeriodCounts(
                period, set, Optional.ofNullable(text).flatMap(OverflowSketch::parse)));
  }

  private static long sum(Map<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  static <K extends Comparable<? super K>> Map<K, Long> largest(Map<K, Long> counts, int limit) {
    Map<K, Long> largest = new LinkedHashMap<>();
    counts.entrySet().stream()
        .sorted(
            Map.Entry.<K, Long>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .limit(limit)
        .forEachOrdered(entry -> largest.put(entry.getKey(), entry.getValue()));
    return largest;
  }
}
