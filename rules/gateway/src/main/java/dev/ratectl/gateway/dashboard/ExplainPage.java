package dev.ratectl.gateway.dashboard;

import static java.util.Objects.requireNonNull;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.match.Explanation;
import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.RuleTarget;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.revision.Revision;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The "Which rule applies?" page. It uses the rules in effect, and consumes no quota. */
final class ExplainPage {
  private static final List<String> FIELDS =
      List.of("ip", "user", "plan", "method", "path", "host", "headers", "claims");

  /** The form takes only names, because a value may be a secret and the form is sent in the URL. */
  private static final String ANY_VALUE = "any";

  record View(FormState form, @Nullable Finding finding) {}

  record Finding(Explanation explanation, RequestPath path, long revision, RuleSet rules) {
    /** Returns the matching rule of each named layer. */
    List<Rule> layers() {
      return explanation.match() instanceof Match.Limited limited
          ? limited.layers().stream().map(charge -> rules.get(charge.rule())).toList()
          : List.of();
    }
  }

  private final StoreStatusPoller statusPoller;

  ExplainPage(StoreStatusPoller statusPoller) {
    this.statusPoller = statusPoller;
  }

  AdminResponse show(DashboardRequest request) {
    FormState form = FormState.submitted(request.params(), FIELDS);
    if (!request.reloadUrl().contains("?")) {
      return request.render(200, "explain", new View(form, null));
    }
    ClientAddress address = form.parse("ip", ClientAddress::parse);
    List<String> headers = form.parse("headers", text -> names(Target.HEADER, text));
    List<String> claims = form.parse("claims", text -> names(Target.CLAIM, text));
    if (address == null || headers == null || claims == null) {
      return request.render(400, "explain", new View(form, null));
    }
    RequestPath path = RequestPath.of(form.value("path").strip());
    String method = request.params().text("method", "GET");
    Request explained =
        new Request(address, form.value("user"), form.value("plan"), method, path)
            .withHost(form.value("host"));
    for (String header : headers) {
      explained = explained.withHeader(header, ANY_VALUE);
    }
    for (String claim : claims) {
      explained = explained.withClaim(claim, ANY_VALUE);
    }
    Revision enforced = statusPoller.enforcedRevision();
    Explanation explanation = new RuleMatcher(enforced.rules()).explain(explained);
    Finding finding = new Finding(explanation, path, enforced.number(), enforced.rules());
    return request.render(200, "explain", new View(form, finding));
  }

  private static List<String> names(Target kind, String text) {
    List<String> names =
        Stream.of(text.split(",", -1)).map(String::strip).filter(name -> !name.isEmpty()).toList();
    if (kind == Target.HEADER && (text.contains(":") || text.contains("="))) {
      throw RulesException.badInput(
          "give only the headers' names. Their values do not decide which rule applies.");
    }
    return names.stream().map(name -> requireNonNull(new RuleTarget(kind, name).name())).toList();
  }
}
