package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.Failure;
import dev.ratectl.gateway.admin.Reply;
import dev.ratectl.gateway.admin.RuleEdits;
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
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The form that creates or edits a rule. A rejected form is shown again with everything that was
 * typed.
 */
final class RuleEditor {
  private static final String NEW = "new";
  private static final List<String> FIELDS =
      List.of(
          "name target endpoint methods plan limit window algorithm burst also on_failure active shadow reason"
              .split(" "));

  /**
   * The form as it is shown.
   *
   * @param id the rule's {@code _id}, or {@code new}
   * @param missed what others changed while the form was open, if that is why it was rejected
   */
  record View(String id, Form form, long revision, @Nullable RuleSetDiff missed) {
    boolean isNew() {
      return id.equals(NEW);
    }
  }

  private final Revisions revisions;

  RuleEditor(Revisions revisions) {
    this.revisions = revisions;
  }

  Reply blank(Visit visit) {
    Form form = new Form(Map.of("window", "1m"));
    return visit.show(200, "rule", new View(NEW, form, revisions.current().number(), null));
  }

  Reply open(Visit visit) {
    Revision current = revisions.current();
    Rule rule = RuleEdits.find(current.rules(), visit.request().pathVariable("id"));
    return visit.show(200, "rule", new View(rule.id(), filledIn(rule), current.number(), null));
  }

  Reply create(Visit visit) {
    return save(visit, NEW, RuleEdits::create);
  }

  Reply update(Visit visit) {
    String id = visit.request().pathVariable("id");
    return save(
        visit, id, fields -> set -> RuleEdits.update(id, edited(set, id, fields)).apply(set));
  }

  /**
   * Leaves out {@code also} if the user did not change it. The form cannot parse the burst of an
   * additional limit, so an unchanged list must not be parsed again.
   */
  private static Map<String, String> edited(RuleSet set, String id, Map<String, String> fields) {
    Map<String, String> changes = new LinkedHashMap<>(fields);
    changes.remove("also", filledIn(RuleEdits.find(set, id)).value("also"));
    return changes;
  }

  private Reply save(
      Visit visit, String id, Function<Map<String, String>, UnaryOperator<RuleSet>> edit) {
    Form form = Form.sent(visit.params(), FIELDS);
    long seen = visit.seenRevision().orElseThrow();
    form.parse("reason", unused -> visit.params().reason());
    int status = 400;
    try {
      Plan plan = revisions.planEdit(edit.apply(ruleFields(form)), visit.seenRevision());
      if (!form.hasErrors()) {
        return visit.commit(revisions, plan, "Saved the rule.", "/rules");
      }
    } catch (InvalidRules invalid) {
      invalid.problems().forEach(problem -> form.reject(problem.key(), problem.message()));
    } catch (RulesException e) {
      status = Failure.of(e).status();
      if (status == 409) {
        return stale(visit, id, form, seen);
      }
      form.reject(e.code().equals(RuleEdits.NAME_TAKEN) ? "name" : null, e.getMessage());
    }
    return visit.show(status, "rule", new View(id, form, seen, null));
  }

  /**
   * Shows the form again, based on the current revision, together with the changes that the user
   * has not yet seen.
   */
  private Reply stale(Visit visit, String id, Form form, long seen) {
    Revision current = revisions.current();
    RuleSet before = seen == 0 ? RuleSet.EMPTY : revisions.get(seen).rules();
    RuleSetDiff missed = RuleSetDiff.between(before, current.rules());
    return visit.show(409, "rule", new View(id, form, current.number(), missed));
  }

  private static Map<String, String> ruleFields(Form form) {
    Map<String, String> fields = new LinkedHashMap<>();
    FIELDS.forEach(field -> fields.put(field, form.value(field).strip()));
    fields.remove("reason");
    return fields;
  }

  private static Form filledIn(Rule rule) {
    Map<String, String> values = new HashMap<>();
    RuleFields.of(rule).forEach((key, value) -> values.put(key, value.toString()));
    values.put("methods", String.join(", ", rule.methods()));
    values.put(
        "also",
        rule.quota().also().stream().map(RuleEditor::typed).collect(Collectors.joining(", ")));
    return new Form(values);
  }

  private static String typed(Limit limit) {
    String burst = limit.capacity() == limit.count() ? "" : " burst " + limit.capacity();
    return limit.count() + "/" + limit.window() + burst;
  }
}
