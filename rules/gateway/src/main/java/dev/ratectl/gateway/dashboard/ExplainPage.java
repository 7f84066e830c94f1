package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.rules.match.Explanation;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.revision.Revision;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The "Which rule applies?" page. It uses the rules in effect, and consumes no quota. */
final class ExplainPage {
  private static final List<String> FIELDS = List.of("ip", "user", "plan", "method", "path");

  record View(FormState form, @Nullable Finding finding) {}

  record Finding(Explanation explanation, RequestPath path, long revision) {}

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
    if (address == null) {
      return request.render(400, "explain", new View(form, null));
    }
    RequestPath path = RequestPath.of(form.value("path").strip());
    String method = request.params().text("method", "GET");
    Request explained = new Request(address, form.value("user"), form.value("plan"), method, path);
    Revision enforced = statusPoller.enforcedRevision();
    Explanation explanation = new RuleMatcher(enforced.rules()).explain(explained);
    Finding finding = new Finding(explanation, path, enforced.number());
    return request.render(200, "explain", new View(form, finding));
  }
}
