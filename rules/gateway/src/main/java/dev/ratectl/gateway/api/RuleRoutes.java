package dev.ratectl.gateway.api;

import dev.ratectl.gateway.admin.Params;
import dev.ratectl.gateway.admin.Reply;
import dev.ratectl.gateway.admin.RuleEdits;
import dev.ratectl.gateway.http.JsonBody;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.file.RuleFields;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

/** Handles {@code /admin/rules}. Each write creates one revision. */
final class RuleRoutes {
  private static final int ATTEMPTS = 10;

  private record Commit(RuleSet before, Revision after) {}

  private final Revisions revisions;

  RuleRoutes(Revisions revisions) {
    this.revisions = revisions;
  }

  ServerResponse list(ServerRequest request) {
    Revision current = revisions.current();
    List<Rule> newestFirst = new ArrayList<>(current.rules().rules());
    Collections.reverse(newestFirst);
    return reply(200, newestFirst.stream().map(RuleFields::apiShield).toList(), current);
  }

  ServerResponse show(ServerRequest request) {
    Revision current = revisions.current();
    Rule rule = RuleEdits.find(current.rules(), request.pathVariable("id"));
    return reply(200, RuleFields.apiShield(rule), current);
  }

  ServerResponse create(ServerRequest request) throws IOException {
    Revision after = commit(request, RuleEdits.create(fields(request))).after();
    List<Rule> rules = after.rules().rules();
    return reply(201, RuleFields.apiShield(rules.get(rules.size() - 1)), after);
  }

  ServerResponse update(ServerRequest request) throws IOException {
    String id = request.pathVariable("id");
    Commit commit = commit(request, RuleEdits.update(id, fields(request)));
    // Renaming a rule changes its _id, so the edited rule is found by its position.
    int place = commit.before().rules().indexOf(RuleEdits.find(commit.before(), id));
    Rule edited = commit.after().rules().rules().get(place);
    return reply(200, RuleFields.apiShield(edited), commit.after());
  }

  ServerResponse delete(ServerRequest request) {
    Revision after = commit(request, RuleEdits.delete(request.pathVariable("id"))).after();
    return reply(200, Map.of("message", "Rule deleted"), after);
  }

  /**
   * A write that conflicts with a concurrent one is retried on the newer rules, unless the request
   * has {@code ifRevision}.
   */
  private Commit commit(ServerRequest request, UnaryOperator<RuleSet> edit) {
    Params params = new Params(request);
    OptionalLong ifRevision = params.number("ifRevision");
    String author = "admin API at " + request.servletRequest().getRemoteAddr();
    for (int attempt = 1; ; attempt++) {
      try {
        Plan plan = revisions.planEdit(edit, ifRevision);
        return new Commit(plan.base().rules(), revisions.apply(plan, author, params.reason()));
      } catch (RulesException e) {
        boolean lostRace = e.code().equals("revision_conflict") && ifRevision.isEmpty();
        if (!lostRace || attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private static Map<String, @Nullable Object> fields(ServerRequest request) throws IOException {
    byte[] body = request.servletRequest().getInputStream().readNBytes(JsonBody.MAX_BYTES + 1);
    return RuleFields.parseJson(JsonBody.parse(body).toString());
  }

  private static ServerResponse reply(int status, Object body, Revision revision) {
    return Reply.json(status, body)
        .with("X-Ratectl-Revision", Long.toString(revision.number()))
        .send();
  }
}
