package dev.ratectl.shell.commands.operations.status;

import dev.ratectl.chain.rpc.Endpoint;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Checks that a pause does not depend on a single RPC node. */
final class SpareNodeCheck {
  private static final String NAME = "second node";

  /**
   * A node that answers, serves the right cluster and does not lag.
   *
   * @param identity its validator's public key, unless its provider does not tell
   */
  record WorkingNode(Endpoint endpoint, Optional<String> identity) {}

  private SpareNodeCheck() {}

  static DoctorFinding run(int urls, List<WorkingNode> working) {
    int distinct = countDistinct(working);
    if (distinct > 1) {
      return DoctorFinding.ok(NAME, distinct + " different nodes answer. A pause goes to all.");
    }
    String cause =
        urls == 1
            ? "There is only one RPC node"
            : working.size() == 1
                ? "Only one RPC node works"
                : "The " + working.size() + " working URLs lead to the same node";
    return DoctorFinding.warn(
        NAME,
        cause
            + ", so a pause fails while it is down. Add another provider's URL to --url, after a comma.");
  }

  /** One host counts once, even if its load balancer answers with several identities. */
  private static int countDistinct(List<WorkingNode> nodes) {
    Set<String> hosts = new HashSet<>();
    Set<String> identities = new HashSet<>();
    int distinct = 0;
    for (WorkingNode node : nodes) {
      boolean newHost = hosts.add(hostAndPort(node.endpoint().uri()));
      boolean newIdentity = node.identity().map(identities::add).orElse(true);
      distinct += newHost && newIdentity ? 1 : 0;
    }
    return distinct;
  }

  private static String hostAndPort(URI uri) {
    boolean usualPort = List.of(-1, 80, 443).contains(uri.getPort());
    return uri.getHost().toLowerCase(Locale.ROOT) + (usualPort ? "" : ":" + uri.getPort());
  }
}
