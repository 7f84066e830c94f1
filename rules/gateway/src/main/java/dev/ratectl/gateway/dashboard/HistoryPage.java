package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The list of revisions, the changes in each, and rollback to any of them. */
final class HistoryPage {
  private static final int PAGE_SIZE = 15;

  /**
   * A summary of a revision. It omits the rules, because a page of whole rule sets might not fit in
   * memory.
   */
  record Entry(
      long number,
      String author,
      Instant time,
      @Nullable String reason,
      List<String> added,
      List<String> changed,
      List<String> removed,
      boolean settings) {
    static Entry of(Revision revision, RuleSetDiff diff) {
      return new Entry(
          revision.number(),
          revision.author(),
          revision.time(),
          revision.reason(),
          diff.added(),
          diff.changed(),
          diff.removed(),
          !diff.settings().isEmpty());
    }
  }

  record View(List<Entry> entries, boolean isNewest, boolean hasOlder) {
    boolean startsWith(Revision revision) {
      return !entries.isEmpty()
          && entries.get(0).number() == revision.number()
          && entries.get(0).time().equals(revision.time());
    }
  }

  /** One revision, and what a rollback to it from {@code current} would change. */
  record RevisionView(Revision revision, RuleSetDiff diff, long current, RuleSetDiff rollback) {}

  private final Revisions revisions;

  /** Caches the first page, which browsers poll. It is read again only after a new revision. */
  private volatile View cachedFirstPage = new View(List.of(), true, false);

  HistoryPage(Revisions revisions) {
    this.revisions = revisions;
  }

  AdminResponse list(DashboardRequest request) {
    OptionalLong below = request.params().number("below");
    if (below.isPresent()) {
      return request.render(
          200, "history", pageStartingAt(revisionBefore(below.getAsLong()), false));
    }
    Revision latest = request.latestRevision();
    View view = cachedFirstPage;
    if (!view.startsWith(latest)) {
      view = pageStartingAt(latest, true);
      cachedFirstPage = view;
    }
    return request.render(200, "history", view);
  }

  AdminResponse show(DashboardRequest request) {
    Revision shown = revisions.get(request.params().pathNumber("number"));
    RuleSetDiff diff = RuleSetDiff.between(revisionBefore(shown.number()).rules(), shown.rules());
    Revision current = request.latestRevision();
    RuleSetDiff rollback = RuleSetDiff.between(current.rules(), shown.rules());
    return request.render(
        200, "revision", new RevisionView(shown, diff, current.number(), rollback));
  }

  AdminResponse rollBack(DashboardRequest request) {
    long number = request.params().pathNumber("number");
    Plan plan = revisions.planRollback(number, request.displayedRevision());
    return request.applyAndRedirect(
        revisions, plan, "Rolled back to revision " + number + ".", "/history");
  }

  /** Revision numbers can have gaps if MongoDB was restored from a backup. */
  private Revision revisionBefore(long number) {
    return revisions.history(number, 1).stream().findFirst().orElse(Revision.NONE);
  }

  private View pageStartingAt(Revision first, boolean isNewest) {
    List<Entry> entries = new ArrayList<>();
    Revision next = first;
    while (next.number() > 0 && entries.size() < PAGE_SIZE) {
      Revision older = revisionBefore(next.number());
      entries.add(Entry.of(next, RuleSetDiff.between(older.rules(), next.rules())));
      next = older;
    }
    return new View(entries, isNewest, next.number() > 0);
  }
}
