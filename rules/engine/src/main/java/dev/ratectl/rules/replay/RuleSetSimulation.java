package dev.ratectl.rules.replay;

import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Decides logged requests under one rule set, with its own counters and the log's clock. */
final class RuleSetSimulation {
  private static final class RuleTotals {
    private long allowed;
    private long denied;
  }

  private final RuleMatcher matcher;
  private final MemoryLimiter limiter;
  private final Map<String, RuleTotals> totalsByRule = new HashMap<>();
  private long start = -1;
  private long elapsed;

  RuleSetSimulation(RuleSet rules, long maxCounters) {
    matcher = new RuleMatcher(rules);
    // The limiter's timers start from its first clock reading, so log time must start at zero too.
    limiter = new MemoryLimiter(() -> elapsed, maxCounters);
  }

  boolean allows(LogRequest logged) {
    start = start < 0 ? logged.millis() : start;
    elapsed = logged.millis() - start;
    Match match = matcher.match(logged.request());
    if (!(match instanceof Match.Limited limited)) {
      return count(match.rule(), match instanceof Match.Exempt);
    }
    for (Charge shadow : limited.shadows()) {
      count(shadow.rule(), limiter.spend(shadow, 1).allowed());
    }
    return count(match.rule(), limiter.spend(limited.winner(), 1).allowed());
  }

  boolean isExact() {
    return !limiter.hasOverflowed();
  }

  Map<String, ReplayResult.RuleCount> byRule() {
    RuleSet set = matcher.ruleSet();
    Map<String, ReplayResult.RuleCount> counts = new LinkedHashMap<>();
    for (Rule rule : set.rules()) {
      if (rule.active()) {
        put(rule.name(), rule.shadow(), counts);
      }
    }
    put(Rule.FALLBACK, false, counts);
    if (!set.allow().isEmpty()) {
      put(Rule.ALLOW_LIST, false, counts);
    }
    if (!set.deny().isEmpty()) {
      put(Rule.DENY_LIST, false, counts);
    }
    return counts;
  }

  private void put(String rule, boolean shadow, Map<String, ReplayResult.RuleCount> counts) {
    RuleTotals totals = totalsByRule.getOrDefault(rule, new RuleTotals());
    counts.put(rule, new ReplayResult.RuleCount(totals.allowed, totals.denied, shadow));
  }

  private boolean count(String rule, boolean allowed) {
    RuleTotals totals = totalsByRule.computeIfAbsent(rule, unused -> new RuleTotals());
    if (allowed) {
      totals.allowed++;
    } else {
      totals.denied++;
    }
    return allowed;
  }
}
