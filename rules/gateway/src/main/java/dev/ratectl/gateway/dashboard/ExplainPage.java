package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.Reply;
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

  record View(Form form, @Nullable Finding finding) {}

  record Finding(Explanation explanation, RequestPath path, long revision) {}

  private final StoreWatch watch;

  ExplainPage(StoreWatch watch) {
    this.watch = watch;
  }

  Reply show(Visit visit) {
    Form form = Form.sent(visit.params(), FIELDS);
    if (!visit.address().contains("?")) {
      return visit.show(200, "explain", new View(form, null));
    }
    ClientAddress address = form.parse("ip", ClientAddress::parse);
    if (address == null) {
      return visit.show(400, "explain", new View(form, null));
    }
    RequestPath path = RequestPath.of(form.value("path").strip());
    String method = visit.params().text("method", "GET");
    Request request = new Request(address, form.value("user"), form.value("plan"), method, path);
    Revision inForce = watch.inForce();
    Explanation explanation = new RuleMatcher(inForce.rules()).explain(request);
    Finding finding = new Finding(explanation, path, inForce.number());
    return visit.show(200, "explain", new View(form, finding));
  }
}
