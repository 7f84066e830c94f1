package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The incidents that one enforcer holds. Only a later incident lifts one: no lost data does. */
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

  /** Whether Redis, when last polled, had been filled from MongoDB and owed it nothing. */
  public boolean isSettled() {
    return settled;
  }

  /** Exchanges news with Redis, and says whether Redis has changed. One thread calls it. */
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

  /** Merges the stores, if either has changed since the last time. One thread calls it. */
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
      // With Redis away, MongoDB is all that an enforcer which has just started can go by.
      take(log.all());
      throw e;
    }
  }

  private synchronized void take(Collection<Incident> news) {
    held = IncidentState.EMPTY.merge(held.merge(news).recent());
  }
}
