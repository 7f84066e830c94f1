package dev.ratectl.gateway.dashboard;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.stats.Traffic;
import dev.ratectl.rules.stats.Violations;
import dev.ratectl.rules.text.Durations;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The traffic over time and per rule, and the callers who were denied most often. */
final class OverviewPage {
  static final List<String> RANGES = List.of("15m", "1h", "24h", "7d");

  private static final int MAX_ROWS = 10;

  record View(
      String range,
      TrafficChart chart,
      long activeRules,
      List<RuleTraffic> rules,
      Offenders addresses,
      Offenders users,
      Offenders headers,
      Offenders claims) {}

  /**
   * The most denied callers of one kind.
   *
   * @param maxUndercount the most that a count is too low by
   */
  record Offenders(List<Offender> rows, long maxUndercount) {}

  record RuleTraffic(String rule, long allowed, long denied) {
    RuleTraffic plus(RuleTraffic other) {
      return new RuleTraffic(rule, allowed + other.allowed, denied + other.denied);
    }
  }

  record Offender(CallerLink caller, long denials) {}

  private final Web2Plane plane;
  private final StoreStatusPoller statusPoller;

  // Summing days of violations is expensive for Redis, so an open tab must not trigger it on every
  // poll.
  private final Cache<String, View> longRangeCache =
      Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(30)).build();

  OverviewPage(Web2Plane plane, StoreStatusPoller statusPoller) {
    this.plane = plane;
    this.statusPoller = statusPoller;
  }

  AdminResponse show(DashboardRequest request) {
    String range = request.params().choice("range", RANGES, "1h");
    boolean isLong = Durations.parse(range).toHours() > 1;
    return request.render(
        200, "overview", isLong ? longRangeCache.get(range, this::loadView) : loadView(range));
  }

  private View loadView(String range) {
    Duration since = Durations.parse(range);
    Traffic traffic = plane.statistics().traffic(since);
    Violations violations = plane.statistics().violations(since, MAX_ROWS);

    return new View(
        range,
        TrafficChart.of(traffic),
        statusPoller.enforcedRevision().rules().rules().stream().filter(Rule::active).count(),
        trafficByRule(traffic),
        new Offenders(offenders(Target.IP, violations.ip()), violations.ipMaxUndercount()),
        new Offenders(offenders(Target.USER, violations.user()), violations.userMaxUndercount()),
        new Offenders(
            offenders(Target.HEADER, violations.header()), violations.headerMaxUndercount()),
        new Offenders(
            offenders(Target.CLAIM, violations.claim()), violations.claimMaxUndercount()));
  }

  private static List<RuleTraffic> trafficByRule(Traffic traffic) {
    Map<String, RuleTraffic> sums = new HashMap<>();
    for (var point : traffic.points()) {
      point
          .rules()
          .forEach(
              (rule, counts) ->
                  sums.merge(
                      rule,
                      new RuleTraffic(rule, counts.allowed(), counts.denied()),
                      RuleTraffic::plus));
    }
    return sums.values().stream()
        .sorted(
            Comparator.comparingLong(RuleTraffic::denied)
                .thenComparingLong(RuleTraffic::allowed)
                .reversed()
                .thenComparing(RuleTraffic::rule))
        .limit(MAX_ROWS)
        .toList();
  }

  private static List<Offender> offenders(Target kind, Map<String, Long> denials) {
    return denials.entrySet().stream()
        .map(entry -> new Offender(new CallerLink(kind, entry.getKey()), entry.getValue()))
        .toList();
  }
}
