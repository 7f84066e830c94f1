package dev.ratectl.gateway.admin;

import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.file.RuleFields;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.text.QuotedText;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Edits of a single rule, which the API and the dashboard identify by its {@code _id}. */
public final class RuleEditsById {
  /** The error code for a name that another rule already has. */
  public static final String NAME_TAKEN = "name_taken";

  private RuleEditsById() {}

  public static Rule find(RuleSet set, String id) {
    return set.rules().stream()
        .filter(rule -> rule.id().equals(id))
        .findFirst()
        .orElseThrow(
            () -> new ClientErrorException(404, "No rule has the _id " + QuotedText.of(id) + "."));
  }

  /** Adds a rule at the end. Each time, it reports what is allowed but may be a mistake. */
  public static UnaryOperator<RuleSet> create(
      Map<String, ? extends @Nullable Object> fields, Consumer<String> warn) {
    return set -> set.with(requireUniqueName(set, RuleFields.create(fields, set, warn)));
  }

  /** Changes the given fields. The rule keeps its position, even if it is renamed. */
  public static UnaryOperator<RuleSet> update(
      String id, Map<String, ? extends @Nullable Object> fields) {
    return update(id, fields, warning -> {});
  }

  /** Also reports what is allowed in the fields but may be a mistake, each time it is applied. */
  public static UnaryOperator<RuleSet> update(
      String id, Map<String, ? extends @Nullable Object> fields, Consumer<String> warn) {
    return set -> {
      Rule old = find(set, id);
      Rule edited = RuleFields.update(old, fields, warn);
      boolean renamed = !edited.name().equals(old.name());
      return set.replacing(old.name(), renamed ? requireUniqueName(set, edited) : edited);
    };
  }

  public static UnaryOperator<RuleSet> delete(String id) {
    return set -> set.without(find(set, id).name());
  }

  private static Rule requireUniqueName(RuleSet set, Rule rule) {
    if (set.find(rule.name()).isPresent()) {
      throw new RulesException(
          RulesException.Kind.BAD_INPUT,
          NAME_TAKEN,
          "there is a rule named " + QuotedText.of(rule.name()) + " already. Choose another name.",
          null);
    }
    return rule;
  }
}
