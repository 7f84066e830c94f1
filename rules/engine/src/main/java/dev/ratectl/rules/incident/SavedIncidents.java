package dev.ratectl.rules.incident;

import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;

/**
 * The incidents from disk that no store has confirmed or overruled yet. They are enforced, but are
 * kept out of the enforcer's own table, because that is written back to a Redis that lacks it.
 *
 * @param enforced these incidents together with those from the stores
 */
record SavedIncidents(List<Incident> unconfirmed, IncidentTable enforced) {
  static SavedIncidents over(IncidentTable fromStores, Collection<Incident> saved) {
    return new SavedIncidents(
        List.copyOf(saved), IncidentTable.of(fromStores.entries()).merge(saved));
  }

  /** Returns this same object if every incident is kept. */
  SavedIncidents keepOnly(Predicate<Incident> stillUnconfirmed, IncidentTable fromStores) {
    List<Incident> kept = unconfirmed.stream().filter(stillUnconfirmed).toList();
    return kept.size() == unconfirmed.size() ? this : over(fromStores, kept);
  }
}
