package dev.ratectl.rules.incident;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Copies incidents between Redis and MongoDB, so that each gets those that only the other has. */
final class Reconciler {
  private final IncidentLog log;
  private final IncidentBoard board;

  Reconciler(IncidentLog log, IncidentBoard board) {
    this.log = log;
    this.board = board;
  }

  /** Saves to MongoDB the incidents that were created while it was unreachable. */
  void recordPending(IncidentBoard.View view) {
    log.record(view.pending());
    board.update().dropPending(view.pending()).send();
  }

  /** Reads the whole log from MongoDB, updates both stores, and returns the merged state. */
  IncidentState mergeBothWays(IncidentBoard.View view) {
    List<Incident> recorded = log.all();
    IncidentState merged = view.state().merge(recorded);
    Set<Incident> recent = new HashSet<>(merged.recent());

    Set<Incident> unrecorded = new HashSet<>(view.pending());
    unrecorded.addAll(view.latest());
    unrecorded.removeAll(new HashSet<>(recorded));
    log.record(unrecorded);

    Set<Incident> shown = new HashSet<>(view.latest());
    IncidentBoard.Update update =
        board
            .update()
            .drop(shown.stream().filter(incident -> !recent.contains(incident)).toList())
            .put(recent.stream().filter(incident -> !shown.contains(incident)).toList())
            .dropPending(view.pending());
    (view.merged() ? update : update.markMerged()).send();
    return merged;
  }
}
