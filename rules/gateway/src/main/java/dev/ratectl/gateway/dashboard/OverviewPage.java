package dev.ratectl.gateway.dashboard;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.ratectl.gateway.admin.Reply;
import dev.ratectl.gateway.http.Refusal;
import dev.ratectl.rules.model.Caller;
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

  private static final int ROWS = 10;

  record View(
      String range,
      Chart chart,
      long activeRules,
      List<RuleTraffic> rules,
      List<Offender> addresses,
      List<Offender> users) {}

  record RuleTraffic(String rule, long allowed, long denied) {
    RuleTraffic plus(RuleTraffic more) {
      return new RuleTraffic(rule, allowed + more.allowed, denied + more.denied);
    }
  }

  record Offender(Caller caller, long denials) {
    /**
     * The statistics truncate an id at 256 characters, and blocking a truncated id would not stop
     * the caller.
     */
    boolean isWhole() {
      return caller.id().length() <= 256;
    }

    /**
     * Identifies the caller in a query string, because a form field would alter a line break in the
     * id.
     */
    String query() {
      return "kind=" + caller.kind() + "&id=" + Words.inQuery(caller.id());
    }
  }

  private final Web2Plane plane;
  private final StoreWatch watch;

  // Summing days of violations is expensive for Redis, so an open tab must not trigger it on every
  // poll.
  private final Cache<String, View> longRanges =
      Caffeine.newBuilder().expireAfterWrite(Duration.ofSeconds(30)).build();

  OverviewPage(Web2Plane plane, StoreWatch watch) {
    this.plane = plane;
    this.watch = watch;
  }

  Reply show(Visit visit) {
    String range = range(visit);
    boolean isLong = Durations.parse(range).toHours() > 1;
    return visit.show(200, "overview", isLong ? longRanges.get(range, this::read) : read(range));
  }

  private View read(String range) {
    Duration since = Durations.parse(range);
    Traffic traffic = plane.statistics().traffic(since);
    Violations violations = plane.statistics().violations(since, ROWS);

    return new View(
        range,
        Chart.of(traffic),
        watch.inForce().rules().rules().stream().filter(Rule::active).count(),
        byRule(traffic),
        offenders(Target.IP, violations.ip()),
        offenders(Target.USER, violations.user()));
  }

  Reply reset(Visit visit) {
    String next = "/?range=" + range(visit);
    String id = visit.params().text("id");
    if (id.isEmpty()) {
      throw Refusal.badRequest(
          "The request names no caller. Use a Reset button on the Overview page.");
    }
    Target kind = Target.parse(visit.params().text("kind"));
    plane.callers().resetEverywhere(new Caller(kind, id));
    return visit.done(
        next,
        Banner.good(
            "Reset " + Words.visible(id) + ".",
            "Its full quota is restored under every rule that counts by "
                + (kind == Target.IP ? "address" : "user")
                + ". Its past denials stay in the statistics."));
  }

  private static String range(Visit visit) {
    String range = visit.params().text("range", "1h");
    if (!RANGES.contains(range)) {
      throw Refusal.badRequest("The range must be one of " + String.join(", ", RANGES) + ".");
    }
    return range;
  }

  private static List<RuleTraffic> byRule(Traffic traffic) {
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
        .limit(ROWS)
        .toList();
  }

  private static List<Offender> offenders(Target kind, Map<String, Long> denials) {
    return denials.entrySet().stream()
        .map(entry -> new Offender(new Caller(kind, entry.getKey()), entry.getValue()))
        .toList();
  }
}
