package dev.ratectl.rules.match;

import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The rules that share a precedence class and a path pattern. Among them, a rule that names the
 * plan comes first, and then one that names the method.
 */
final class RuleGroup {
  private final ByMethod anyPlan = new ByMethod();
  private @Nullable Map<String, ByMethod> byPlan;

  void add(Rule rule) {
    if (rule.plan() == null) {
      anyPlan.add(rule);
      return;
    }
    byPlan = byPlan == null ? new HashMap<>() : byPlan;
    byPlan.computeIfAbsent(rule.plan(), unused -> new ByMethod()).add(rule);
  }

  @Nullable Rule search(Request request, Predicate<Rule> accept) {
    ByMethod forPlan = byPlan == null || request.plan() == null ? null : byPlan.get(request.plan());
    Rule rule = forPlan == null ? null : forPlan.search(request.method(), accept);
    return rule != null ? rule : anyPlan.search(request.method(), accept);
  }

  /** Only shadow rules can share a list, because any other two rules would tie. */
  private static final class ByMethod {
    private final List<Rule> anyMethod = new ArrayList<>(1);
    private @Nullable Map<String, List<Rule>> named;

    void add(Rule rule) {
      if (rule.methods().isEmpty()) {
        anyMethod.add(rule);
        return;
      }
      named = named == null ? new HashMap<>() : named;
      for (String method : rule.methods()) {
        named.computeIfAbsent(method, unused -> new ArrayList<>(1)).add(rule);
      }
    }

    @Nullable Rule search(String method, Predicate<Rule> accept) {
      List<Rule> rules = named == null ? null : named.get(method);
      Rule rule = rules == null ? null : firstAccepted(rules, accept);
      return rule != null ? rule : firstAccepted(anyMethod, accept);
    }

    private static @Nullable Rule firstAccepted(List<Rule> rules, Predicate<Rule> accept) {
      for (int i = 0; i < rules.size(); i++) {
        if (accept.test(rules.get(i))) {
          return rules.get(i);
        }
      }
      return null;
    }
  }
}
