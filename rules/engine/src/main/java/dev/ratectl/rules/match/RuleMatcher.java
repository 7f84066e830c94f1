package dev.ratectl.rules.match;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** A rule set that is indexed for matching. It is immutable, so threads may share it. */
public final class RuleMatcher {
  private final RuleSet ruleSet;
  private final CidrSet allow;
  private final CidrSet deny;
  private final PrecedenceIndex exemptions = new PrecedenceIndex();
  private final PrecedenceIndex defaultLayer = new PrecedenceIndex();
  private final List<PrecedenceIndex> namedLayers;
  private final PrecedenceIndex shadows = new PrecedenceIndex();

  public RuleMatcher(RuleSet ruleSet) {
    this.ruleSet = ruleSet;
    allow = new CidrSet(ruleSet.allow());
    deny = new CidrSet(ruleSet.deny());
    Map<String, PrecedenceIndex> layers = new TreeMap<>();
    for (Rule rule : ruleSet.rules()) {
      if (!rule.active() || (rule.shadow() && rule.exempt())) {
        continue;
      }
      if (rule.shadow()) {
        shadows.add(rule);
      } else if (rule.exempt()) {
        exemptions.add(rule);
      } else if (rule.layer() == null) {
        defaultLayer.add(rule);
      } else {
        layers.computeIfAbsent(rule.layer(), unused -> new PrecedenceIndex()).add(rule);
      }
    }
    namedLayers = List.copyOf(layers.values());
  }

  public RuleSet ruleSet() {
    return ruleSet;
  }

  public Match match(Request request) {
    Cidr denied = deny.find(request.address());
    if (denied != null) {
      return new Match.Refused(denied);
    }
    Cidr allowed = request.addressUnreadable() ? null : allow.find(request.address());
    if (allowed != null) {
      return new Match.Exempt(allowed);
    }
    Predicate<Rule> applies = rule -> TargetValues.isPresent(rule, request);
    Rule exemption =
        exemptions.isEmpty() || request.path().isAmbiguous()
            ? null
            : exemptions.search(
                request,
                rule ->
                    applies.test(rule) && !ExemptionGuard.starHidesSeparator(rule, request.path()));
    return exemption != null
        ? new Match.ExemptByRule(exemption.name())
        : matchLayers(request, applies);
  }

  /** Returns the match, and why each near miss lost. Unlike {@link #match}, it scans every rule. */
  public Explanation explain(Request request) {
    return new MatchExplainer(ruleSet, request, match(request)).explain();
  }

  private Match matchLayers(Request request, Predicate<Rule> applies) {
    Rule best = defaultLayer.search(request, applies);
    if (best != null && TargetValues.isRepeated(best, request)) {
      return repeatedHeader(best);
    }
    List<Charge> layers = namedLayers.isEmpty() ? List.of() : new ArrayList<>(namedLayers.size());
    for (PrecedenceIndex layer : namedLayers) {
      Rule rule = layer.search(request, applies);
      if (rule == null) {
        continue;
      }
      if (TargetValues.isRepeated(rule, request)) {
        return repeatedHeader(rule);
      }
      layers.add(charge(rule, request));
    }
    Charge winner =
        best != null
            ? charge(best, request)
            : new Charge(Rule.FALLBACK, ruleSet.fallback(), request.caller(ruleSet.ipv6Prefix()));
    return new Match.Limited(
        winner, shadows.isEmpty() ? List.of() : shadowCharges(request), layers);
  }

  private static Match repeatedHeader(Rule rule) {
    return new Match.RepeatedHeader(rule.name(), requireNonNull(rule.targetName()));
  }

  private List<Charge> shadowCharges(Request request) {
    List<Charge> charges = new ArrayList<>(2);
    shadows.search(
        request,
        rule -> {
          if (TargetValues.isPresent(rule, request) && !TargetValues.isRepeated(rule, request)) {
            charges.add(charge(rule, request));
          }
          return false;
        });
    return charges;
  }

  private Charge charge(Rule rule, Request request) {
    return new Charge(
        rule.name(), rule.quota(), TargetValues.caller(rule, request, ruleSet.ipv6Prefix()));
  }
}
