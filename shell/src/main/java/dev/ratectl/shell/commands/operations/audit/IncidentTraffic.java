package dev.ratectl.shell.commands.operations.audit;

import static dev.ratectl.rules.timeline.TimelineEvent.CHAIN;
import static dev.ratectl.rules.timeline.TimelineEvent.WEB2;
import static dev.ratectl.shell.commands.operations.audit.AuditFormat.time;

import dev.ratectl.chain.traffic.AllowedRequest;
import dev.ratectl.chain.traffic.RecentTraffic;
import dev.ratectl.chain.traffic.TrafficSample;
import dev.ratectl.rules.stats.Statistics;
import dev.ratectl.rules.stats.TopCallers;
import dev.ratectl.rules.stats.Traffic;
import dev.ratectl.rules.timeline.HistoryGap;
import dev.ratectl.rules.timeline.PlaneHistory;
import dev.ratectl.rules.timeline.TimelineEvent;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.operations.audit.PlaneTraffic.Caller;
import dev.ratectl.shell.commands.operations.audit.PlaneTraffic.Period;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads each plane's traffic and top callers around an incident. */
final class IncidentTraffic {
  private static final int TOP_CALLERS = 10;

  /** For the time before the chain's pause, and again for the time after it. */
  private static final int MAX_TRANSACTIONS = 5_000;

  /** A sample, with the start of the period that was asked for. */
  private record Stretch(Instant from, TrafficSample sample) {
    boolean lacksPartOf(Instant start, Instant end) {
      return !sample.isComplete() && !start.isAfter(sample.reachedBack()) && end.isAfter(from);
    }
  }

  private final Invocation call;
  private final IncidentWindow window;

  private IncidentTraffic(Invocation call, IncidentWindow window) {
    this.call = call;
    this.window = window;
  }

  /**
   * Returns the traffic of each plane of the audit, in the same order.
   *
   * @param asked when the command started
   */
  static List<PlaneTraffic> read(Invocation call, AuditTrail audit, Instant asked) {
    var web2 = new IncidentTraffic(call, IncidentWindow.forWeb2(audit, asked));
    var chain = new IncidentTraffic(call, IncidentWindow.of(audit));
    List<FallibleTask<PlaneTraffic>> tasks =
        audit.planes().stream()
            .map(
                plane ->
                    FallibleTask.start(
                        () ->
                            plane.plane().equals(WEB2) ? web2.readWeb2() : chain.readChain(plane)))
            .toList();
    List<PlaneTraffic> traffic = new ArrayList<>();
    for (int index = 0; index < tasks.size(); index++) {
      FallibleTask<PlaneTraffic> task = tasks.get(index);
      String plane = audit.planes().get(index).plane();
      String missing = AuditFormat.planeTitle(plane) + "'s traffic could not be read.";
      traffic.add(
          task.value()
              .orElseGet(
                  () ->
                      PlaneTraffic.unread(
                          plane, new HistoryGap(missing, task.failure().orElseThrow()))));
    }
    return traffic;
  }

  private PlaneTraffic readWeb2() {
    Instant now = Instant.now();
    HistoryGap expired =
        new HistoryGap("Web2 traffic is kept for 7 days, so the report lacks what is older.");
    Instant oldest = now.minus(Statistics.KEPT);
    if (window.to().isBefore(oldest)) {
      return PlaneTraffic.unread(WEB2, expired);
    }
    // The history may have used up the timeout of the command's other connection.
    Statistics statistics = Web2Connection.of(call).longRunningPlane().statistics();
    Traffic traffic = statistics.traffic(Duration.between(window.from(), now).plusSeconds(1));
    TopCallers top =
        statistics.topCallers(window.from(), window.to(), TopCallers.Grouping.CALLER, TOP_CALLERS);
    TopCallers networks =
        statistics.topCallers(
            window.from(),
            window.to(),
            TopCallers.Grouping.NETWORK,
            TopCallers.MAX_HIDDEN_NETWORKS);
    List<String> notes = new ArrayList<>(top.describeHiddenNetworks(networks));
    notes.addAll(top.notes());
    List<Period> periods = new ArrayList<>();
    for (Traffic.Point point : traffic.points()) {
      if (point.start().plus(traffic.step()).isAfter(window.from())
          && point.start().isBefore(window.to())) {
        periods.add(
            new Period(point.start(), point.total().allowed(), point.total().denied(), true));
      }
    }
    return new PlaneTraffic(
        WEB2,
        traffic.step(),
        periods,
        top.callers().stream()
            .map(
                entry ->
                    new Caller(
                        entry.kind().toString(),
                        entry.caller(),
                        entry.requests(),
                        entry.denied(),
                        top.share(entry)))
            .toList(),
        notes,
        window.from().isBefore(oldest) ? List.of(expired) : List.of());
  }

  /**
   * A node lists the newest transactions first. Reading in two stretches keeps the traffic after a
   * resume from using up the effort before the flood that caused the pause is reached.
   */
  private PlaneTraffic readChain(PlaneHistory history) {
    Instant split =
        history.events().stream()
            .filter(event -> event.action().equals(TimelineEvent.PAUSE))
            .map(TimelineEvent::time)
            .findFirst()
            .filter(window.to()::isAfter)
            .orElse(window.onset())
            .truncatedTo(ChronoUnit.SECONDS);
    List<Stretch> stretches = new ArrayList<>();
    if (split.plusSeconds(1).isBefore(window.to())) {
      stretches.add(readStretch(split.plusSeconds(1), window.to()));
    }
    stretches.add(readStretch(window.from(), split));

    List<AllowedRequest> requests =
        stretches.stream().flatMap(stretch -> stretch.sample().requests().stream()).toList();
    List<Caller> callers =
        new TrafficSample(requests, window.from(), null, true)
            .busiest().stream()
                .limit(TOP_CALLERS)
                .map(
                    count ->
                        new Caller(
                            "wallet",
                            count.wallet().toString(),
                            count.requests(),
                            0,
                            count.requests() / (double) requests.size()))
                .toList();
    ChronoUnit unit =
        Duration.between(window.from(), window.to()).toDays() < 1
            ? ChronoUnit.MINUTES
            : ChronoUnit.HOURS;
    return new PlaneTraffic(
        CHAIN,
        unit.getDuration(),
        countBy(unit, requests, stretches),
        callers,
        List.of("Only allowed requests are counted, because a denial usually leaves no trace."),
        gapsIn(stretches));
  }

  private Stretch readStretch(Instant from, Instant until) {
    ChainConnection chain = ChainConnection.of(call);
    chain.restartTimeout();
    // Stopping before the timeout keeps the transactions that are being fetched.
    Duration time = call.timeout().multipliedBy(3).dividedBy(4);
    return new Stretch(
        from,
        RecentTraffic.between(
            chain.rpc(), chain.limiter().deployment(), from, until, MAX_TRANSACTIONS, time));
  }

  private List<Period> countBy(
      ChronoUnit unit, List<AllowedRequest> requests, List<Stretch> stretches) {
    Map<Instant, Long> counts =
        requests.stream()
            .collect(
                Collectors.groupingBy(
                    request -> request.time().truncatedTo(unit), Collectors.counting()));
    List<Period> periods = new ArrayList<>();
    for (Instant next = window.from().truncatedTo(unit); next.isBefore(window.to()); ) {
      Instant start = next;
      Instant end = start.plus(1, unit);
      boolean whole = stretches.stream().noneMatch(stretch -> stretch.lacksPartOf(start, end));
      periods.add(new Period(start, counts.getOrDefault(start, 0L), 0, whole));
      next = end;
    }
    return periods;
  }

  private static List<HistoryGap> gapsIn(List<Stretch> stretches) {
    List<HistoryGap> gaps = new ArrayList<>();
    for (Stretch stretch : stretches) {
      TrafficSample sample = stretch.sample();
      if (!sample.isComplete()) {
        gaps.add(
            0,
            new HistoryGap(
                ("The chain's requests from %s to %s were not read, so its traffic and top callers"
                        + " lack them.")
                    .formatted(time(stretch.from()), time(sample.reachedBack())),
                sample.shortfall(),
                null));
      }
    }
    if (stretches.stream().anyMatch(stretch -> !stretch.sample().seesInnerCalls())) {
      gaps.add(
          new HistoryGap(
              "The RPC node does not store inner instructions, so the chain's traffic lacks the"
                  + " requests that other programs made."));
    }
    return gaps;
  }
}
