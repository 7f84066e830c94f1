package dev.ratectl.rules.replay;

import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides logged requests under one rule set, with its own counters and the log's clock. */
final class RuleSetSimulation {
  /**
   * Why a request was denied.
   *
   * @param caller the hash of the header that the rule counts by, or else the user or the address
   */
  record Denial(String rule, Caller caller) {}

  private static final class RuleTotals {
    private long allowed;
    private long denied;
    private long deniedByOtherLayer;
  }

  private final RuleMatcher matcher;

  /** The matcher ignores an exempt rule in shadow mode, so each is tried alone. */
  private final List<RuleMatcher> shadowExemptions;

  private final MemoryLimiter limiter;
  private final Map<String, RuleTotals> totalsByRule = new HashMap<>();
  private long now;

  RuleSetSimulation(RuleSet rules, long maxCounters) {
    matcher = new RuleMatcher(rules);
    shadowExemptions =
        rules.rules().stream()
            .filter(rule -> rule.active() && rule.shadow() && rule.exempt())
            .map(rule -> new RuleMatcher(rules.withRules(List.of(enforced(rule)))))
            .toList();
    limiter = MemoryLimiter.forOneThread(() -> now, maxCounters);
  }

  /** Returns null if the request is allowed. */
  @Nullable Denial decide(LogRequest logged) {
    now = logged.millis();
    Request request = logged.request();
    for (RuleMatcher exemption : shadowExemptions) {
      if (exemption.match(request) instanceof Match.ExemptByRule exempt) {
        count(exempt.rule(), true);
      }
    }
    Match match = matcher.match(request);
    if (match instanceof Match.Limited limited) {
      Charge denying = spend(limited);
      return denying == null ? null : new Denial(denying.rule(), callerOf(denying, request));
    }
    boolean allowed = match instanceof Match.Exempt || match instanceof Match.ExemptByRule;
    count(match.rule(), allowed);
    return allowed ? null : new Denial(match.rule(), callerOf(request));
  }

  /** Returns the user if the request names one, and otherwise its address. */
  Caller callerOf(Request request) {
    return request.caller(matcher.ruleSet().ipv6Prefix());
  }

  boolean isExact() {
    return !limiter.hasOverflowed();
  }

  Map<String, ReplayResult.RuleCount> byRule() {
    RuleSet set = matcher.ruleSet();
    Map<String, ReplayResult.RuleCount> counts = new LinkedHashMap<>();
    for (Rule rule : set.rules()) {
      if (rule.active()) {
        counts.put(rule.name(), countOf(rule.name(), rule));
      }
    }
    counts.put(Rule.FALLBACK, countOf(Rule.FALLBACK, null));
    if (!set.allow().isEmpty()) {
      counts.put(Rule.ALLOW_LIST, countOf(Rule.ALLOW_LIST, null));
    }
    if (!set.deny().isEmpty()) {
      counts.put(Rule.DENY_LIST, countOf(Rule.DENY_LIST, null));
    }
    return counts;
  }

  /** Returns the charge that the gateway's answer would name in a denial, or null. */
  private @Nullable Charge spend(Match.Limited match) {
    for (Charge shadow : match.shadows()) {
      count(shadow.rule(), limiter.spend(shadow, 1).allowed());
    }
    if (match.layers().isEmpty()) {
      boolean allowed = limiter.spend(match.winner(), 1).allowed();
      count(match.rule(), allowed);
      return allowed ? null : match.winner();
    }
    LayeredVerdict verdict = limiter.spendAll(match.enforced(), 1);
    Charge denying = verdict.allowed() ? null : verdict.charge();
    for (Charge charge : verdict.charges()) {
      if (denying == null || charge.rule().equals(denying.rule())) {
        count(charge.rule(), denying == null);
      } else {
        totalsOf(charge.rule()).deniedByOtherLayer++;
      }
    }
    return denying;
  }

  private Caller callerOf(Charge charge, Request request) {
    return charge.caller().kind() == Target.HEADER ? charge.caller() : callerOf(request);
  }

  private ReplayResult.RuleCount countOf(String name, @Nullable Rule rule) {
    RuleTotals totals = totalsOf(name);
    return new ReplayResult.RuleCount(
        totals.allowed,
        totals.denied,
        rule != null && rule.shadow(),
        totals.deniedByOtherLayer,
        rule == null ? null : rule.layer(),
        rule != null && rule.exempt());
  }

  private void count(String rule, boolean allowed) {
    RuleTotals totals = totalsOf(rule);
    if (allowed) {
      totals.allowed++;
    } else {
      totals.denied++;
    }
  }

  private RuleTotals totalsOf(String rule) {
    return totalsByRule.computeIfAbsent(rule, unused -> new RuleTotals());
  }

  private static Rule enforced(Rule rule) {
    return new Rule(
        rule.name(),
        rule.target(),
        rule.endpoint(),
        rule.methods(),
        rule.plan(),
        rule.quota(),
        rule.active(),
        false,
        rule.targetName(),
        rule.host(),
        rule.layer(),
        rule.exempt());
  }
}
