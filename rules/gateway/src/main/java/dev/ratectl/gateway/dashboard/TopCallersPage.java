package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.stats.TopCallers;
import dev.ratectl.rules.stats.TopCallers.Grouping;
import java.util.List;

/** The callers and the networks that sent the most requests, whether allowed or not. */
final class TopCallersPage {
  private static final int MAX_ROWS = 50;
  private static final List<String> GROUPINGS = List.of("caller", "network");

  record View(String range, String by, TopCallers ranking, List<Row> rows) {}

  record Row(CallerLink caller, long requests, long denied, String share, boolean blocked) {
    static Row of(TopCallers.Entry entry, TopCallers ranking, StoreStatusPoller statusPoller) {
      CallerLink caller = CallerLink.of(entry);
      Subject subject = caller.subject();
      return new Row(
          caller,
          entry.requests(),
          entry.denied(),
          PageFormat.percent(entry.requests(), Math.max(entry.requests(), ranking.requests())),
          subject != null && CallerStanding.of(subject, statusPoller).isBlocked());
    }
  }

  private final CallerRankings rankings;

  TopCallersPage(CallerRankings rankings) {
    this.rankings = rankings;
  }

  AdminResponse show(DashboardRequest request) {
    String range =
        request.params().choice("range", CallerRankings.RANGES, CallerRankings.DEFAULT_RANGE);
    String by = request.params().choice("by", GROUPINGS, "caller");
    TopCallers ranking =
        rankings.get(range, by.equals("caller") ? Grouping.CALLER : Grouping.NETWORK);
    List<Row> rows =
        ranking.callers().stream()
            .limit(MAX_ROWS)
            .map(entry -> Row.of(entry, ranking, request.statusPoller()))
            .toList();
    return request.render(200, "callers", new View(range, by, ranking, rows));
  }
}
