package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.ArrayList;
import java.util.List;

/**
 * A rule that has counters, or the fallback.
 *
 * @param shared whether all callers share one counter
 */
public record CountingRule(String name, Quota quota, boolean shadow, boolean shared) {
  /** Returns those of a set in its order, with the fallback last. */
  static List<CountingRule> allOf(RuleSet set) {
    List<CountingRule> counting = new ArrayList<>();
    for (Rule rule : set.rules()) {
      if (rule.active() && !rule.exempt()) {
        counting.add(
            new CountingRule(
                rule.name(), rule.quota(), rule.shadow(), rule.target() == Target.ALL));
      }
    }
    counting.add(new CountingRule(Rule.FALLBACK, set.fallback(), false, false));
    return counting;
  }
}
