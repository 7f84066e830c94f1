package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.admin.RuleEditsById;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.rules.text.QuotedText;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The list of rules with an on/off switch for each, and the confirmation page for deleting one. */
final class RulesPage {
  private static final int PAGE_SIZE = 100;

  /**
   * One page of rules, starting at index {@code first}. {@code found} counts all the rules that
   * match the search.
   */
  record View(Revision revision, String search, List<Rule> rules, long first, int found) {
    String query(long from) {
      return "?search=" + PageFormat.urlEncode(search) + "&first=" + from;
    }

    long previous() {
      return Math.max(0, first - PAGE_SIZE);
    }

    long next() {
      return first + rules.size();
    }
  }

  record DeleteView(Rule rule, long revision) {}

  private final Revisions revisions;

  RulesPage(Revisions revisions) {
    this.revisions = revisions;
  }

  AdminResponse show(DashboardRequest request) {
    Revision revision = request.latestRevision();
    String search = request.params().text("search", "");
    List<Rule> found =
        revision.rules().rules().stream().filter(r -> matchesSearch(r, search)).toList();
    long requestedFirst = request.params().number("first").orElse(0);
    long first = requestedFirst < found.size() ? requestedFirst : 0;
    List<Rule> shown = found.stream().skip(first).limit(PAGE_SIZE).toList();
    return request.render(200, "rules", new View(revision, search, shown, first, found.size()));
  }

  /** The form sends the desired state instead of a toggle, so a double click cannot undo itself. */
  AdminResponse setActive(DashboardRequest request) {
    String id = request.serverRequest().pathVariable("id");
    Map<String, String> change = Map.of("active", request.params().text("active"));
    Plan plan = revisions.planEdit(RuleEditsById.update(id, change), request.displayedRevision());
    Rule rule = RuleEditsById.find(plan.target(), id);
    String headline = (rule.active() ? "Enabled " : "Disabled ") + QuotedText.of(rule.name()) + ".";
    String samePage =
        "/rules?search=%s&first=%s#switch-%s"
            .formatted(
                PageFormat.urlEncode(request.params().text("search")),
                request.params().number("first").orElse(0),
                id);
    return request.applyAndRedirect(revisions, plan, headline, samePage);
  }

  AdminResponse showDeleteConfirmation(DashboardRequest request) {
    Revision current = revisions.current();
    Rule rule = RuleEditsById.find(current.rules(), request.serverRequest().pathVariable("id"));
    return request.render(200, "deleteRule", new DeleteView(rule, current.number()));
  }

  AdminResponse delete(DashboardRequest request) {
    String id = request.serverRequest().pathVariable("id");
    Plan plan = revisions.planEdit(RuleEditsById.delete(id), request.displayedRevision());
    String name = RuleEditsById.find(plan.base().rules(), id).name();
    return request.applyAndRedirect(
        revisions, plan, "Deleted " + QuotedText.of(name) + ".", "/rules");
  }

  private static boolean matchesSearch(Rule rule, String search) {
    String text =
        Stream.of(rule.name(), rule.endpoint(), rule.host(), rule.layer())
            .filter(Objects::nonNull)
            .map(Object::toString)
            .collect(Collectors.joining("\n"));
    return text.toLowerCase(Locale.ROOT).contains(search.toLowerCase(Locale.ROOT));
  }
}
