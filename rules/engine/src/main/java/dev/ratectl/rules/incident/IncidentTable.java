package dev.ratectl.rules.incident;

import dev.ratectl.rules.model.ClientAddress;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import org.jspecify.annotations.Nullable;

/** The newest incident of each subject. It is thread-safe, and reads never wait. */
final class IncidentTable {
  private final Map<Subject, Incident> newest = new ConcurrentHashMap<>();
  private final Set<Integer> ipv4Prefixes = new ConcurrentSkipListSet<>();
  private final Set<Integer> ipv6Prefixes = new ConcurrentSkipListSet<>();

  static IncidentTable of(Collection<Incident> incidents) {
    return new IncidentTable().merge(incidents);
  }

  /** Keeps each incident that outranks the one held for its subject, and returns this table. */
  IncidentTable merge(Collection<Incident> incidents) {
    for (Incident incident : incidents) {
      if (incident.active() && incident.subject() instanceof Subject.Network network) {
        prefixesLike(network.block().network()).add(network.block().prefix());
      }
      newest.merge(incident.subject(), incident, (held, next) -> next.outranks(held) ? next : held);
    }
    return this;
  }

  @Nullable Incident get(Subject subject) {
    return newest.get(subject);
  }

  Collection<Incident> entries() {
    return newest.values();
  }

  boolean isEmpty() {
    return newest.isEmpty();
  }

  /**
   * Returns the prefix lengths in use in the address's family. A request needs one look-up per
   * length, however many blocks exist.
   */
  Set<Integer> prefixesLike(ClientAddress address) {
    return address.isIpv4() ? ipv4Prefixes : ipv6Prefixes;
  }

  /**
   * Returns whether the incident is news to this table. One that ended long ago is news only if it
   * overrides an entry.
   */
  boolean lacks(Incident incident, Instant now) {
    Incident held = get(incident.subject());
    return held == null ? !incident.isPastRetention(now) : incident.outranks(held);
  }
}
