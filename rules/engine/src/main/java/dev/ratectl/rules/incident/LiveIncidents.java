package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One enforcer's in-memory copy of the incidents. A store that loses its data never lifts a pause
 * or block here; only a later incident does.
 */
public final class LiveIncidents {
  private final IncidentLog log;
  private final IncidentBoard board;
  private final Reconciler reconciler;
  private volatile IncidentState held = IncidentState.EMPTY;
  private volatile boolean settled;
  private @Nullable String polled;
  private String repaired = "";

  LiveIncidents(IncidentLog log, IncidentBoard board, Reconciler reconciler) {
    this.log = log;
    this.board = board;
    this.reconciler = reconciler;
  }

  public IncidentState state() {
    return held;
  }

  /**
   * Returns whether, at the last poll, Redis had been restored from MongoDB and had no incident
   * waiting to be saved there.
   */
  public boolean isSettled() {
    return settled;
  }

  /**
   * Reads new incidents from Redis, writes back those that it lacks, and returns whether Redis has
   * changed. Only one thread may call it.
   */
  public boolean poll() {
    String stamp = board.stamp();
    if (stamp.equals(polled)) {
      return false;
    }
    IncidentBoard.View view = board.read();
    take(view.latest());
    settled = view.merged() && view.pending().isEmpty();
    Set<Incident> shown = new HashSet<>(view.latest());
    board.update().put(held.recent().stream().filter(i -> !shown.contains(i)).toList()).send();
    polled = stamp;
    return true;
  }

  /**
   * Merges the two stores if either has changed since the last call. Only one thread may call it.
   */
  public void repair() {
    if (!log.isSet()) {
      return;
    }
    long recorded = log.count();
    try {
      String stamps = recorded + " " + board.stamp();
      if (!stamps.equals(repaired)) {
        take(reconciler.mergeBothWays(board.read()).entries());
        repaired = stamps;
      }
    } catch (RulesException e) {
      // If Redis is unreachable, MongoDB is the only source for an enforcer that has just started.
      take(log.all());
      throw e;
    }
  }

  private synchronized void take(Collection<Incident> news) {
    held = IncidentState.EMPTY.merge(held.merge(news).recent());
  }
}
