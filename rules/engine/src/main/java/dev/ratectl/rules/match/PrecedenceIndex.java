package dev.ratectl.rules.match;

import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.Target;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Indexes rules in their four classes, which are listed here in order of precedence. */
final class PrecedenceIndex {
  private final PathTrie endpointUser = new PathTrie();
  private final PathTrie endpointIp = new PathTrie();
  private final RuleGroup globalUser = new RuleGroup();
  private final RuleGroup globalIp = new RuleGroup();
  private boolean isEmpty = true;

  static boolean ranksAsUser(Rule rule) {
    return rule.target() == Target.USER || rule.target() == Target.CLAIM;
  }

  void add(Rule rule) {
    isEmpty = false;
    boolean byUser = ranksAsUser(rule);
    if (rule.endpoint() == null) {
      (byUser ? globalUser : globalIp).add(rule);
    } else {
      (byUser ? endpointUser : endpointIp).groupFor(rule.endpoint()).add(rule);
    }
  }

  boolean isEmpty() {
    return isEmpty;
  }

  /**
   * Tests the rules that match the path, host, plan and method, best first, and returns the first
   * that the predicate accepts.
   */
  @Nullable Rule search(Request request, Predicate<Rule> accept) {
    Rule rule = endpointUser.search(request, 0, accept);
    if (rule == null) {
      rule = endpointIp.search(request, 0, accept);
    }
    if (rule == null) {
      rule = globalUser.search(request, accept);
    }
    return rule != null ? rule : globalIp.search(request, accept);
  }
}
