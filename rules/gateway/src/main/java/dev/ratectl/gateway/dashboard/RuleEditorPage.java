package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminError;
import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.admin.RuleEditsById;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.file.InvalidRules;
import dev.ratectl.rules.file.RuleFields;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The form that creates or edits a rule. A rejected form is shown again with everything that was
 * typed.
 */
final class RuleEditorPage {
  private static final String NEW_RULE_ID = "new";
  private static final List<String> FIELDS =
      List.of(
          "name target endpoint host methods plan layer exempt limit window algorithm burst also on_failure active shadow reason"
              .split(" "));

  /**
   * The form as it is shown.
   *
   * @param id the rule's {@code _id}, or {@code new}
   * @param concurrentChanges what others changed while the form was open, if that is why it was
   *     rejected
   */
  record View(String id, FormState form, long revision, @Nullable RuleSetDiff concurrentChanges) {
    boolean isNew() {
      return id.equals(NEW_RULE_ID);
    }
  }

  private final Revisions revisions;

  RuleEditorPage(Revisions revisions) {
    this.revisions = revisions;
  }

  AdminResponse showNewForm(DashboardRequest request) {
    FormState form = new FormState(Map.of("target", "ip", "window", "1m"));
    return request.render(
        200, "rule", new View(NEW_RULE_ID, form, revisions.current().number(), null));
  }

  AdminResponse showEditForm(DashboardRequest request) {
    Revision current = revisions.current();
    Rule rule = RuleEditsById.find(current.rules(), request.serverRequest().pathVariable("id"));
    return request.render(200, "rule", new View(rule.id(), formFor(rule), current.number(), null));
  }

  AdminResponse create(DashboardRequest request) {
    return save(request, NEW_RULE_ID, RuleEditsById::create);
  }

  AdminResponse update(DashboardRequest request) {
    String id = request.serverRequest().pathVariable("id");
    return save(
        request,
        id,
        (fields, warn) ->
            set ->
                RuleEditsById.update(id, withoutUnchangedAlso(set, id, fields), warn).apply(set));
  }

  /**
   * Leaves out {@code also} if the user did not change it. The form cannot parse the burst of an
   * additional limit, so an unchanged list must not be parsed again.
   */
  private static Map<String, String> withoutUnchangedAlso(
      RuleSet set, String id, Map<String, String> fields) {
    Map<String, String> changes = new LinkedHashMap<>(fields);
    changes.remove("also", formFor(RuleEditsById.find(set, id)).value("also"));
    return changes;
  }

  private AdminResponse save(
      DashboardRequest request,
      String id,
      BiFunction<Map<String, String>, Consumer<String>, UnaryOperator<RuleSet>> edit) {
    FormState form = FormState.submitted(request.params(), FIELDS);
    long displayedRevision = request.displayedRevision().orElseThrow();
    form.parse("reason", unused -> request.params().reason());
    int status = 400;
    try {
      List<String> warnings = new ArrayList<>();
      Plan plan =
          revisions.planEdit(
              edit.apply(ruleFields(form), warnings::add), request.displayedRevision());
      if (!form.hasErrors()) {
        return request.applyAndRedirect(revisions, plan, warnings, "Saved the rule.", "/rules");
      }
    } catch (InvalidRules invalid) {
      invalid.problems().forEach(problem -> form.addError(problem.key(), problem.message()));
    } catch (RulesException e) {
      status = AdminError.of(e).status();
      if (status == 409) {
        return showConflict(request, id, form, displayedRevision);
      }
      form.addError(e.code().equals(RuleEditsById.NAME_TAKEN) ? "name" : null, e.getMessage());
    }
    return request.render(status, "rule", new View(id, form, displayedRevision, null));
  }

  /**
   * Shows the form again, based on the current revision, together with the changes that the user
   * has not yet seen.
   */
  private AdminResponse showConflict(
      DashboardRequest request, String id, FormState form, long displayedRevision) {
    Revision current = revisions.current();
    RuleSet before =
        displayedRevision == 0 ? RuleSet.EMPTY : revisions.get(displayedRevision).rules();
    RuleSetDiff concurrentChanges = RuleSetDiff.between(before, current.rules());
    return request.render(409, "rule", new View(id, form, current.number(), concurrentChanges));
  }

  private static Map<String, String> ruleFields(FormState form) {
    Map<String, String> fields = new LinkedHashMap<>();
    FIELDS.forEach(field -> fields.put(field, form.value(field).strip()));
    fields.remove("reason");
    if (form.value("exempt").equals("true")) {
      // The form always sends these, so they would always cause a warning.
      List.of("window", "algorithm", "on_failure").forEach(fields::remove);
    }
    return fields;
  }

  private static FormState formFor(Rule rule) {
    Map<String, String> values = new HashMap<>();
    RuleFields.toFields(rule).forEach((key, value) -> values.put(key, value.toString()));
    values.put("target", rule.targetText());
    values.put("methods", String.join(", ", rule.methods()));
    values.put(
        "also",
        rule.quota().also().stream()
            .map(RuleEditorPage::formatLimit)
            .collect(Collectors.joining(", ")));
    return new FormState(values);
  }

  private static String formatLimit(Limit limit) {
    String burst = limit.capacity() == limit.count() ? "" : " burst " + limit.capacity();
    return limit.count() + "/" + limit.window() + burst;
  }
}
