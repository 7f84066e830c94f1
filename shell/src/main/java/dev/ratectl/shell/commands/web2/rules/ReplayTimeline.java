package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.replay.ReplayedRequest;
import dev.ratectl.shell.report.DecisionTimeline;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Records when a replay denies requests. Its memory depends on the rules, and not on the log. */
final class ReplayTimeline implements Consumer<ReplayedRequest> {
  /** The series that belong to no rule. The others have a rule's name as their key. */
  enum Total {
    DENIED,
    NEWLY_DENIED,
    NEWLY_ALLOWED
  }

  private final DecisionTimeline<Object> steps = new DecisionTimeline<>();
  private final Map<String, Long> newlyDeniedByRule = new HashMap<>();
  private final Map<String, Long> newlyAllowedByRule = new HashMap<>();

  /** The heap that a timeline takes if every rule denies some request. */
  static long maxBytes(RuleSet rules) {
    return (long) rules.rules().size() * DecisionTimeline.BYTES_PER_SERIES;
  }

  @Override
  public void accept(ReplayedRequest request) {
    steps.addRequest(request.millis());
    String rule = request.deniedBy();
    String formerRule = request.deniedBeforeBy();
    if (rule != null) {
      steps.mark(Total.DENIED);
      steps.mark(rule);
    }
    if (rule != null && request.newlyDenied()) {
      steps.mark(Total.NEWLY_DENIED);
      newlyDeniedByRule.merge(rule, 1L, Long::sum);
    } else if (rule == null && formerRule != null) {
      steps.mark(Total.NEWLY_ALLOWED);
      newlyAllowedByRule.merge(formerRule, 1L, Long::sum);
    }
  }

  DecisionTimeline<Object> steps() {
    return steps;
  }

  /** By the rule that denies them now. */
  Map<String, Long> newlyDeniedByRule() {
    return newlyDeniedByRule;
  }

  /** By the rule that denied them before the change. */
  Map<String, Long> newlyAllowedByRule() {
    return newlyAllowedByRule;
  }
}
