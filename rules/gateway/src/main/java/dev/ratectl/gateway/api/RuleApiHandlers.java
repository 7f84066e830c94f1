package dev.ratectl.gateway.api;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.admin.RequestParameters;
import dev.ratectl.gateway.admin.RuleEditsById;
import dev.ratectl.gateway.http.JsonBodyParser;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

/** Handles {@code /admin/rules}. Each write creates one revision. */
final class RuleApiHandlers {
  private static final int MAX_ATTEMPTS = 10;
  private static final String WARNINGS = "warnings";

  private record Commit(RuleSet before, Revision after, List<String> warnings) {
    ServerResponse respond(int status, Map<String, Object> fields) {
      Map<String, Object> body = new LinkedHashMap<>(fields);
      if (!warnings.isEmpty()) {
        body.put(WARNINGS, warnings);
      }
      return jsonResponse(status, body, after);
    }
  }

  private final Revisions revisions;

  RuleApiHandlers(Revisions revisions) {
    this.revisions = revisions;
  }

  ServerResponse list(ServerRequest request) {
    Revision current = revisions.current();
    List<Rule> newestFirst = new ArrayList<>(current.rules().rules());
    Collections.reverse(newestFirst);
    return jsonResponse(
        200, newestFirst.stream().map(RuleFields::toApiShieldFields).toList(), current);
  }

  ServerResponse show(ServerRequest request) {
    Revision current = revisions.current();
    Rule rule = RuleEditsById.find(current.rules(), request.pathVariable("id"));
    return jsonResponse(200, RuleFields.toApiShieldFields(rule), current);
  }

  ServerResponse create(ServerRequest request) throws IOException {
    Map<String, @Nullable Object> fields = readRuleFields(request);
    Commit commit = commit(request, warn -> RuleEditsById.create(fields, warn));
    List<Rule> rules = commit.after().rules().rules();
    return commit.respond(201, RuleFields.toApiShieldFields(rules.get(rules.size() - 1)));
  }

  ServerResponse update(ServerRequest request) throws IOException {
    String id = request.pathVariable("id");
    Map<String, @Nullable Object> fields = readRuleFields(request);
    Commit commit = commit(request, warn -> RuleEditsById.update(id, fields, warn));
    // Renaming a rule changes its _id, so the edited rule is found by its position.
    int index = commit.before().rules().indexOf(RuleEditsById.find(commit.before(), id));
    Rule edited = commit.after().rules().rules().get(index);
    return commit.respond(200, RuleFields.toApiShieldFields(edited));
  }

  ServerResponse delete(ServerRequest request) {
    return commit(request, warn -> RuleEditsById.delete(request.pathVariable("id")))
        .respond(200, Map.of("message", "Rule deleted"));
  }

  /**
   * A write that conflicts with a concurrent one is retried on the newer rules, unless the request
   * has {@code ifRevision}.
   */
  private Commit commit(
      ServerRequest request, Function<Consumer<String>, UnaryOperator<RuleSet>> edit) {
    RequestParameters params = new RequestParameters(request);
    OptionalLong ifRevision = params.number("ifRevision");
    String author = "admin API at " + request.servletRequest().getRemoteAddr();
    for (int attempt = 1; ; attempt++) {
      try {
        List<String> warnings = new ArrayList<>();
        Plan plan = revisions.planEdit(edit.apply(warnings::add), ifRevision);
        RuleSet before = plan.base().rules();
        warnings.addAll(plan.warnings());
        return new Commit(before, revisions.apply(plan, author, params.reason()), warnings);
      } catch (RulesException e) {
        boolean lostRace = e.code().equals("revision_conflict") && ifRevision.isEmpty();
        if (!lostRace || attempt == MAX_ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private static Map<String, @Nullable Object> readRuleFields(ServerRequest request)
      throws IOException {
    byte[] body =
        request.servletRequest().getInputStream().readNBytes(JsonBodyParser.MAX_BYTES + 1);
    Map<String, @Nullable Object> fields =
        RuleFields.parseJson(JsonBodyParser.parse(body).toString());
    // A client may send back the whole answer to its last write.
    fields.remove(WARNINGS);
    return fields;
  }

  private static ServerResponse jsonResponse(int status, Object body, Revision revision) {
    return AdminResponse.json(status, body)
        .withHeader("X-Ratectl-Revision", Long.toString(revision.number()))
        .toServerResponse();
  }
}
