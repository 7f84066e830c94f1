package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminError;
import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Callers;
import dev.ratectl.rules.enforce.Usage;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.stats.TopCallers;
import dev.ratectl.rules.stats.TopCallers.Grouping;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One caller or network: whether it is blocked, what it sent, and what it has left. */
final class CallerPage {
  private static final int MAX_ROWS = 20;

  /**
   * The page.
   *
   * @param countedAs whose counters its requests use, or null for a network of many callers
   * @param blocksInside the single blocks on parts of a network, newest first
   * @param activity null if Redis could not be read, which {@code failure} then explains
   */
  record View(
      CallerLink caller,
      String range,
      CallerStanding standing,
      @Nullable CallerLink countedAs,
      List<Incident> blocksInside,
      @Nullable Activity activity,
      String failure) {
    /** Returns whether this is the one block that unblocking the caller would lift. */
    boolean isOwn(Incident block) {
      return block.list() == null && CallerLink.of(block.subject()).equals(caller);
    }

    List<Incident> newestBlocksInside() {
      return blocksInside.stream().limit(MAX_ROWS).toList();
    }
  }

  /**
   * A single caller has counters, and a network has the busiest callers in it.
   *
   * @param traffic null for a header or a claim, whose allowed requests are not recorded
   */
  record Activity(
      @Nullable CallerTraffic traffic, List<Usage> counters, List<TopCallersPage.Row> busiest) {}

  private final Callers callers;
  private final CallerRankings rankings;
  private final StoreStatusPoller statusPoller;

  CallerPage(Callers callers, CallerRankings rankings, StoreStatusPoller statusPoller) {
    this.callers = callers;
    this.rankings = rankings;
    this.statusPoller = statusPoller;
  }

  AdminResponse show(DashboardRequest request) {
    CallerLink link = CallerLink.read(request.params());
    Subject subject = link.kind() == Target.CLAIM ? null : CallerLink.parse(request.params());
    String range =
        request.params().choice("range", CallerRankings.RANGES, CallerRankings.DEFAULT_RANGE);
    Caller counted = countedAs(link);
    Activity activity = null;
    String failure = "";
    try {
      activity =
          counted == null ? activityOf(Cidr.parse(link.id()), range) : activityOf(counted, range);
    } catch (RulesException e) {
      failure = AdminError.of(e).message();
    }
    View view =
        new View(
            link,
            range,
            subject == null ? CallerStanding.NONE : CallerStanding.of(subject, statusPoller),
            counted == null ? null : new CallerLink(counted.kind(), counted.id()),
            blocksInside(subject),
            activity,
            failure);
    return request.render(200, "caller", view);
  }

  /** Returns to the overview if the form names one of its ranges, or else to the caller's page. */
  AdminResponse reset(DashboardRequest request) {
    String range = request.params().choice("range", OverviewPage.RANGES, "");
    CallerLink link = CallerLink.read(request.params());
    Caller caller = countedAs(link);
    if (caller == null) {
      throw ClientErrorException.badRequest(
          "A network has no counters of its own. Reset one of the addresses in it.");
    }
    callers.resetEverywhere(caller);
    return request.redirectWithBanner(
        range.isEmpty() ? link.path() : "/?range=" + range,
        PageBanner.success(
            "Reset " + PageFormat.escapeInvisible(caller.id()) + ".",
            "Its full quota is restored under every rule that counts by "
                + (caller.kind() == Target.IP ? "address" : caller.kind())
                + ". Its past denials stay in the statistics."));
  }

  private @Nullable Caller countedAs(CallerLink link) {
    if (link.kind() != Target.IP) {
      return new Caller(link.kind(), link.id());
    }
    Cidr network = Cidr.parse(link.id());
    Caller first =
        Caller.ip(network.network(), statusPoller.enforcedRevision().rules().ipv6Prefix());
    return Cidr.parse(first.id()).covers(network) ? first : null;
  }

  private Activity activityOf(Caller caller, String range) {
    if (caller.kind() == Target.HEADER || caller.kind() == Target.CLAIM) {
      return new Activity(
          null, callers.showEverywhere(caller).stream().filter(Usage::isInUse).toList(), List.of());
    }
    List<Usage> counters =
        caller.kind() == Target.USER
            ? callers.showEverywhere(null, caller.id())
            : callers.showEverywhere(Cidr.parse(caller.id()).network(), null);
    return new Activity(
        CallerTraffic.of(caller, rankings.get(range, Grouping.CALLER)), counters, List.of());
  }

  private Activity activityOf(Cidr network, String range) {
    TopCallers byCaller = rankings.get(range, Grouping.CALLER);
    TopCallers counts =
        CallerTraffic.holdsWholeGroups(network) ? rankings.get(range, Grouping.NETWORK) : byCaller;
    List<TopCallersPage.Row> busiest =
        CallerTraffic.inside(network, byCaller).stream()
            .limit(MAX_ROWS)
            .map(entry -> TopCallersPage.Row.of(entry, byCaller, statusPoller))
            .toList();
    return new Activity(CallerTraffic.of(network, counts), List.of(), busiest);
  }

  private List<Incident> blocksInside(@Nullable Subject subject) {
    if (!(subject instanceof Subject.Network outer)) {
      return List.of();
    }
    return statusPoller.enforcedIncidents().blocks().stream()
        .filter(
            block ->
                block.subject() instanceof Subject.Network inner
                    && !inner.equals(outer)
                    && outer.block().covers(inner.block()))
        .toList();
  }
}
