package dev.ratectl.gateway.dashboard;

import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.RuleSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether this gateway refuses all of a caller's requests, and why. It comes from the gateway's
 * memory, so it is known while the stores are down.
 *
 * @param blocks those on the caller itself, and those on networks that contain it
 * @param deniedBy the entry of the rules' deny list that contains the caller
 * @param allowedBy the entry of the rules' allow list that contains the caller
 */
record CallerStanding(List<Incident> blocks, @Nullable Cidr deniedBy, @Nullable Cidr allowedBy) {
  static final CallerStanding NONE = new CallerStanding(List.of(), null, null);

  static CallerStanding of(Subject subject, StoreStatusPoller statusPoller) {
    RuleSet rules = statusPoller.enforcedRevision().rules();
    return new CallerStanding(
        statusPoller.enforcedIncidents().covering(subject),
        entryAround(subject, rules.deny()),
        entryAround(subject, rules.allow()));
  }

  boolean isBlocked() {
    return !blocks.isEmpty() || deniedBy != null;
  }

  private static @Nullable Cidr entryAround(Subject subject, List<Cidr> list) {
    return subject instanceof Subject.Network network
        ? list.stream().filter(entry -> entry.covers(network.block())).findFirst().orElse(null)
        : null;
  }
}
