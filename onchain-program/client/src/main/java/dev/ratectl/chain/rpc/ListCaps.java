package dev.ratectl.chain.rpc;

import dev.ratectl.chain.keys.Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fits list calls to a provider's plan. It is loaded only when a node has refused a list. */
final class ListCaps {
  static final String RECENT_FEES = "getRecentPrioritizationFees";

  /** Finds the 5 in Agave's "max 5" and in QuickNode's "limited to a 5 range". */
  private static final Pattern STATED_CAP =
      Pattern.compile("(?i)(?:max|limit|at most|more than)\\D{0,20}(\\d{1,4})\\b");

  private ListCaps() {}

  /** Returns the cap that the refusal states, or else half of the size that was refused. */
  static int nextSize(int refused, String words) {
    Matcher stated = STATED_CAP.matcher(words);
    int cap = stated.find() ? Integer.parseInt(stated.group(1)) : 0;
    return cap >= 1 && cap < refused ? cap : (refused + 1) / 2;
  }

  /** A slot's fee for several accounts is the highest of its fees for each, so parts can merge. */
  static Json recentFeesInParts(Node node, List<Address> accounts) {
    var fees = new TreeMap<Long, Long>();
    int done = 0;
    while (done < accounts.size()) {
      List<Address> rest = accounts.subList(done, accounts.size());
      done +=
          node.withinListCap(
              RECENT_FEES, rest.size(), size -> addFees(node, rest.subList(0, size), fees));
    }
    var slots = new ArrayList<Map<String, Long>>();
    fees.forEach((slot, fee) -> slots.add(Map.of("slot", slot, "prioritizationFee", fee)));
    return Json.parse(Json.write(slots));
  }

  private static int addFees(Node node, List<Address> part, Map<Long, Long> fees) {
    return node.call(
        RECENT_FEES,
        List.of(part),
        result -> {
          for (Json entry : result.items()) {
            fees.merge(
                entry.get("slot").number(),
                entry.get("prioritizationFee").number(),
                (a, b) -> Long.compareUnsigned(a, b) > 0 ? a : b);
          }
          return part.size();
        });
  }
}
