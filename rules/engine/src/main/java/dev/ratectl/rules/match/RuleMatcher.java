package dev.ratectl.rules.match;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.CidrSet;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A rule set that is indexed for matching. It is immutable, so threads may share it. */
public final class RuleMatcher {
  private final RuleSet ruleSet;
  private final CidrSet allow;
  private final CidrSet deny;
  private final PrecedenceIndex enforced = new PrecedenceIndex();
  private final PrecedenceIndex shadows = new PrecedenceIndex();

  public RuleMatcher(RuleSet ruleSet) {
    this.ruleSet = ruleSet;
    allow = new CidrSet(ruleSet.allow());
    deny = new CidrSet(ruleSet.deny());
    for (Rule rule : ruleSet.rules()) {
      if (rule.active()) {
        (rule.shadow() ? shadows : enforced).add(rule);
      }
    }
  }

  public RuleSet ruleSet() {
    return ruleSet;
  }

  public Match match(Request request) {
    Cidr denied = deny.find(request.address());
    if (denied != null) {
      return new Match.Refused(denied);
    }
    Cidr allowed = allow.find(request.address());
    if (allowed != null) {
      return new Match.Exempt(allowed);
    }
    Rule rule = enforced.search(request, best -> true);
    Charge winner =
        rule != null
            ? charge(rule, request)
            : new Charge(Rule.FALLBACK, ruleSet.fallback(), request.caller(ruleSet.ipv6Prefix()));
    return new Match.Limited(winner, shadows.isEmpty ? List.of() : shadowCharges(request));
  }

  /** Returns the match, and why each near miss lost. Unlike {@link #match}, it scans every rule. */
  public Explanation explain(Request request) {
    return Explanation.of(ruleSet, request, match(request));
  }

  private List<Charge> shadowCharges(Request request) {
    List<Charge> charges = new ArrayList<>(2);
    shadows.search(
        request,
        rule -> {
          charges.add(charge(rule, request));
          return false;
        });
    return charges;
  }

  private Charge charge(Rule rule, Request request) {
    int prefix = ruleSet.ipv6Prefix();
    Caller caller =
        rule.target() == Target.IP ? Caller.ip(request.address(), prefix) : request.caller(prefix);
    return new Charge(rule.name(), rule.quota(), caller);
  }

  /** Indexes the four classes of rule, which are listed here in order of precedence. */
  private static final class PrecedenceIndex {
    private final PathTrie endpointUser = new PathTrie();
    private final PathTrie endpointIp = new PathTrie();
    private final RuleGroup globalUser = new RuleGroup();
    private final RuleGroup globalIp = new RuleGroup();
    private boolean isEmpty = true;

    void add(Rule rule) {
      isEmpty = false;
      boolean byUser = rule.target() == Target.USER;
      if (rule.endpoint() == null) {
        (byUser ? globalUser : globalIp).add(rule);
      } else {
        (byUser ? endpointUser : endpointIp).groupFor(rule.endpoint()).add(rule);
      }
    }

    /** Tests the matching rules, best first, and returns the first that the predicate accepts. */
    @Nullable Rule search(Request request, Predicate<Rule> accept) {
      boolean hasUser = request.user() != null;
      Rule rule = hasUser ? endpointUser.search(request, 0, accept) : null;
      if (rule == null) {
        rule = endpointIp.search(request, 0, accept);
      }
      if (rule == null && hasUser) {
        rule = globalUser.search(request, accept);
      }
      return rule != null ? rule : globalIp.search(request, accept);
    }
  }
}
