package dev.ratectl.gateway.dashboard;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.stats.TopCallers;
import dev.ratectl.rules.stats.TopCallers.Entry;
import dev.ratectl.rules.stats.TopCallers.Kind;
import java.util.ArrayList;
import java.util.List;

/**
 * What one caller or network sent, picked out of a ranking.
 *
 * @param notes the sentences that say how exact the counts are
 */
record CallerTraffic(TopCallers ranking, long requests, long denied, List<String> notes) {
  private static final int IPV4_GROUP_PREFIX = 24;
  private static final int IPV6_GROUP_PREFIX = 48;

  static CallerTraffic of(Caller caller, TopCallers byCaller) {
    Kind kind = caller.kind() == Target.USER ? Kind.USER : Kind.IP;
    List<Entry> own =
        byCaller.callers().stream()
            .filter(entry -> entry.kind() == kind && entry.caller().equals(caller.id()))
            .toList();
    return sum(own, byCaller, true);
  }

  /**
   * The ranking is by network if the network {@link #holdsWholeGroups}, and otherwise by caller.
   */
  static CallerTraffic of(Cidr network, TopCallers ranking) {
    return sum(inside(network, ranking), ranking, network.prefix() == groupPrefix(network));
  }

  /** Returns whether it is made of the /24 or /48 networks that have counts of their own. */
  static boolean holdsWholeGroups(Cidr network) {
    return network.prefix() <= groupPrefix(network);
  }

  static List<Entry> inside(Cidr network, TopCallers ranking) {
    return ranking.callers().stream()
        .filter(entry -> entry.kind() != Kind.USER && network.covers(Cidr.parse(entry.caller())))
        .toList();
  }

  String share() {
    return PageFormat.percent(requests, Math.max(requests, ranking.requests()));
  }

  private static int groupPrefix(Cidr network) {
    return network.network().isIpv4() ? IPV4_GROUP_PREFIX : IPV6_GROUP_PREFIX;
  }

  private static CallerTraffic sum(List<Entry> parts, TopCallers ranking, boolean isOneCount) {
    long unlisted = CallerRankings.maxUnlisted(ranking);
    // The bound of a ranking holds for one of its entries, and not for a sum or a missing entry.
    long bound = isOneCount && !parts.isEmpty() ? ranking.maxUndercount() : 0;
    List<String> notes = new ArrayList<>();
    if (unlisted > 0 && !isOneCount) {
      notes.add(
          "There were too many callers to keep them all, so this network may have sent more.");
    } else if (unlisted > 0 && parts.isEmpty()) {
      notes.add(
          "There were too many callers to keep them all. This one was not kept, so it may have sent up to "
              + PageFormat.count(unlisted, "request", "requests")
              + ".");
    }
    TopCallers own =
        new TopCallers(
            parts,
            ranking.from(),
            ranking.to(),
            ranking.requests(),
            ranking.denied(),
            bound,
            ranking.uncounted());
    notes.addAll(own.notes());
    return new CallerTraffic(
        ranking,
        parts.stream().mapToLong(Entry::requests).sum(),
        parts.stream().mapToLong(Entry::denied).sum(),
        notes);
  }
}
