package dev.ratectl.rules.incident;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.mongo.MongoLink;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Pauses, resumes, blocks and unblocks. All of it needs Redis, and works with MongoDB away. */
public final class Incidents {
  private static final String NOT_DURABLE =
      "This is in force but not yet durable: it is in Redis alone, and is merged into MongoDB when"
          + " that is back. ";
  private static final String INCOMPLETE =
      "Redis was emptied or is new, so a pause or block that only MongoDB holds is not shown. ";

  private final IncidentLog log;
  private final IncidentBoard board;
  private final Reconciler reconciler;

  public Incidents(MongoLink mongo, RedisLink redis, String namespace) {
    log = new IncidentLog(mongo, namespace);
    board = new IncidentBoard(redis, new Keys(namespace));
    reconciler = new Reconciler(log, board);
  }

  /** What holds now. On the way it records in MongoDB what is not yet durable. */
  public IncidentState state() {
    IncidentBoard.View view = board.read();
    return orRedisAlone(
        view,
        () -> {
          reconciler.recordPending(view);
          return view.merged() ? view.state() : view.state().merge(log.all());
        });
  }

  /** The same as {@link #state}, and an emptied Redis gets its incidents back. */
  public IncidentState restore() {
    IncidentBoard.View view = board.read();
    return view.merged() && view.pending().isEmpty()
        ? view.state()
        : orRedisAlone(view, () -> reconciler.mergeBothWays(view));
  }

  public IncidentPlan plan(Action action) {
    IncidentBoard.View view;
    try {
      view = board.read();
    } catch (RulesException e) {
      throw e.kind() == RulesException.Kind.FAILED ? e.and("Nothing changed.") : e;
    }
    IncidentState inRedis = view.state();
    if (action.changes(inRedis)) {
      // MongoDB could add nothing that is worth a wait in an emergency.
      return new IncidentPlan(action, inRedis, true);
    }
    // Redis may have lost an incident, which would come back and undo an "already so".
    IncidentState known = orRedisAlone(view, () -> inRedis.merge(log.all()));
    boolean cannotTell = !view.merged() && known.warning().isPresent() && !action.active();
    return new IncidentPlan(action, known, cannotTell || action.changes(known));
  }

  /** Puts the action in force in Redis, and then makes it durable if MongoDB answers. */
  public Applied apply(IncidentPlan plan, String author, @Nullable String reason) {
    Action action = plan.action();
    IncidentState after = plan.before();
    if (plan.changes()) {
      Incident incident = incident(plan, author, reason);
      announce(incident);
      after = after.merge(List.of(incident));
    }
    String warning = null;
    boolean owed = plan.changes();
    try {
      IncidentBoard.View view = board.read();
      owed |= view.pending().stream().anyMatch(i -> i.subject().equals(action.subject()));
      after = reconciler.mergeBothWays(view);
    } catch (RulesException e) {

      warning = (owed ? NOT_DURABLE : "Only Redis was checked. ") + e.getMessage();
    }
    Incident held = after.on(action.subject()).orElse(null);
    if (action.duration() == null && (held != null) != action.active()) {
      throw RulesException.failed(
          "overruled", "A later change by someone else has undone this one. Look, then try again.");
    }
    return new Applied(plan.changes(), held, warning);
  }

  /** A view that follows the incidents, for an enforcer. */
  public LiveIncidents follow() {
    return new LiveIncidents(log, board, reconciler);
  }

  private void announce(Incident incident) {
    try {
      board.update().put(List.of(incident)).putPending(incident).send();
    } catch (RulesException e) {
      String outcome =
          e.kind() == RulesException.Kind.UNKNOWN
              ? "It may have taken effect: see `status` or `caller blocked`. Repeating it is safe."
              : "Nothing changed.";
      throw e.and(outcome);
    }
  }

  private static Incident incident(IncidentPlan plan, String author, @Nullable String reason) {
    Action action = plan.action();
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    Instant until = action.duration() == null ? null : now.plusMillis(action.duration().toMillis());
    long sequence = Math.max(plan.before().highestSequence() + 1, now.toEpochMilli());
    return new Incident(action.subject(), action.active(), until, sequence, author, now, reason);
  }

  private static IncidentState orRedisAlone(IncidentBoard.View view, Supplier<IncidentState> both) {
    try {
      return both.get();
    } catch (RulesException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw e;
      }
      String lack = view.merged() ? "" : INCOMPLETE;
      return view.state()
          .withWarning((view.pending().isEmpty() ? lack : NOT_DURABLE) + e.getMessage());
    }
  }
}
