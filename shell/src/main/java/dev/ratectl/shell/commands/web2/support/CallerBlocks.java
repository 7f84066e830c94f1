package dev.ratectl.shell.commands.web2.support;

import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import java.util.List;

/** Finds the blocks on a caller that may be a whole network, of which only a part is blocked. */
public record CallerBlocks(IncidentState incidents) {
  public static boolean covers(Cidr outer, Cidr inner) {
    return outer.prefix() <= inner.prefix() && outer.contains(inner.network());
  }

  public boolean isBlocked(String user) {
    return !incidents.blocksOn(null, user).isEmpty();
  }

  /** Returns whether one block covers every address of the network. */
  public boolean isBlocked(Cidr network) {
    return !covering(network).isEmpty();
  }

  public List<Incident> covering(Cidr network) {
    return incidents.blocksOn(network.network(), null).stream()
        .filter(
            block -> block.subject() instanceof Subject.Network on && covers(on.block(), network))
        .toList();
  }

  /** Returns the blocks on narrower parts of the network. */
  public List<Incident> inside(Cidr network) {
    return incidents.blocks().stream()
        .filter(
            block ->
                block.subject() instanceof Subject.Network on
                    && !on.block().equals(network)
                    && covers(network, on.block()))
        .toList();
  }
}
