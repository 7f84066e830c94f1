package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.Reply;
import dev.ratectl.gateway.admin.RuleEdits;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.rules.text.Quoted;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The list of rules with an on/off switch for each, and the confirmation page for deleting one. */
final class RulesPage {
  private static final int PAGE_SIZE = 100;

  /**
   * One page of rules, starting at index {@code first}. {@code found} counts all the rules that
   * match the search.
   */
  record View(Revision revision, String search, List<Rule> rules, long first, int found) {
    String query(long from) {
      return "?search=" + Words.inQuery(search) + "&first=" + from;
    }

    long previous() {
      return Math.max(0, first - PAGE_SIZE);
    }

    long next() {
      return first + rules.size();
    }
  }

  record Deletion(Rule rule, long revision) {}

  private final Revisions revisions;

  RulesPage(Revisions revisions) {
    this.revisions = revisions;
  }

  Reply show(Visit visit) {
    Revision revision = visit.latest();
    String search = visit.params().text("search", "");
    List<Rule> found = revision.rules().rules().stream().filter(r -> mentions(r, search)).toList();
    long asked = visit.params().number("first").orElse(0);
    long first = asked < found.size() ? asked : 0;
    List<Rule> shown = found.stream().skip(first).limit(PAGE_SIZE).toList();
    return visit.show(200, "rules", new View(revision, search, shown, first, found.size()));
  }

  /** The form sends the desired state instead of a toggle, so a double click cannot undo itself. */
  Reply setActive(Visit visit) {
    String id = visit.request().pathVariable("id");
    Map<String, String> change = Map.of("active", visit.params().text("active"));
    Plan plan = revisions.planEdit(RuleEdits.update(id, change), visit.seenRevision());
    Rule rule = RuleEdits.find(plan.target(), id);
    String headline = (rule.active() ? "Enabled " : "Disabled ") + Quoted.of(rule.name()) + ".";
    String samePage =
        "/rules?search=%s&first=%s#switch-%s"
            .formatted(
                Words.inQuery(visit.params().text("search")),
                visit.params().number("first").orElse(0),
                id);
    return visit.commit(revisions, plan, headline, samePage);
  }

  Reply askToDelete(Visit visit) {
    Revision current = revisions.current();
    Rule rule = RuleEdits.find(current.rules(), visit.request().pathVariable("id"));
    return visit.show(200, "deleteRule", new Deletion(rule, current.number()));
  }

  Reply delete(Visit visit) {
    String id = visit.request().pathVariable("id");
    Plan plan = revisions.planEdit(RuleEdits.delete(id), visit.seenRevision());
    String name = RuleEdits.find(plan.base().rules(), id).name();
    return visit.commit(revisions, plan, "Deleted " + Quoted.of(name) + ".", "/rules");
  }

  private static boolean mentions(Rule rule, String search) {
    String text = rule.name() + "\n" + (rule.endpoint() == null ? "" : rule.endpoint());
    return text.toLowerCase(Locale.ROOT).contains(search.toLowerCase(Locale.ROOT));
  }
}
