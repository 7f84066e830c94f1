package dev.ratectl.rules.match;

import dev.ratectl.rules.model.HostPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.Target;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The rules that share a precedence class and a path pattern. Among them, the more exact host comes
 * first, then a rule that names the plan, then one that names the method, and then one that counts
 * by a header.
 */
final class RuleGroup {
  private final ByPlan anyHost = new ByPlan();
  private @Nullable Map<String, ByPlan> byHost;

  void add(Rule rule) {
    if (rule.host() == null) {
      anyHost.add(rule);
      return;
    }
    byHost = byHost == null ? new HashMap<>() : byHost;
    byHost.computeIfAbsent(rule.host().key(), unused -> new ByPlan()).add(rule);
  }

  @Nullable Rule search(Request request, Predicate<Rule> accept) {
    String host = request.host();
    if (byHost != null && host != null) {
      // The whole name, and then each shorter ending that starts with a dot.
      int start =
          host.length() > HostPattern.MAX_LENGTH
              ? host.indexOf('.', host.length() - HostPattern.MAX_LENGTH)
              : 0;
      for (; start >= 0; start = host.indexOf('.', start + 1)) {
        ByPlan forHost = byHost.get(host.substring(start));
        Rule rule = forHost == null ? null : forHost.search(request, accept);
        if (rule != null) {
          return rule;
        }
      }
    }
    return anyHost.search(request, accept);
  }

  private static final class ByPlan {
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
      ByMethod forPlan =
          byPlan == null || request.plan() == null ? null : byPlan.get(request.plan());
      Rule rule = forPlan == null ? null : forPlan.search(request.method(), accept);
      return rule != null ? rule : anyPlan.search(request.method(), accept);
    }
  }

  private static final class ByMethod {
    private final List<Rule> anyMethod = new ArrayList<>(1);
    private @Nullable Map<String, List<Rule>> named;

    void add(Rule rule) {
      if (rule.methods().isEmpty()) {
        insert(rule, anyMethod);
        return;
      }
      named = named == null ? new HashMap<>() : named;
      for (String method : rule.methods()) {
        insert(rule, named.computeIfAbsent(method, unused -> new ArrayList<>(1)));
      }
    }

    @Nullable Rule search(String method, Predicate<Rule> accept) {
      List<Rule> rules = named == null ? null : named.get(method);
      Rule rule = rules == null ? null : firstAccepted(rules, accept);
      return rule != null ? rule : firstAccepted(anyMethod, accept);
    }

    private static void insert(Rule rule, List<Rule> rules) {
      rules.add(rule.target() == Target.HEADER ? 0 : rules.size(), rule);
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
