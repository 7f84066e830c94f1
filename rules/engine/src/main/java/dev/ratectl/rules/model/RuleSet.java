package dev.ratectl.rules.model;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.QuotedText;
import dev.ratectl.rules.text.TypoSuggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;

/**
 * The contents of a rule file. No two rules share a name or could tie, so their order has no
 * effect. The order is kept for human readers, and a new rule goes last.
 *
 * @param allow addresses that are never limited; sorted, as is {@code deny}
 * @param deny addresses that are always refused, even when they are in {@code allow}
 * @param ipv6Prefix how many leading bits of an IPv6 address identify one caller
 */
public record RuleSet(
    Quota fallback, List<Cidr> allow, List<Cidr> deny, int ipv6Prefix, List<Rule> rules) {
  public static final int MAX_RULES = 20_000;

  /** The most named layers. On a cluster, each can cost a request a round trip. */
  public static final int MAX_LAYERS = 8;

  /** The default before any rule is written: 5 requests per minute, in a sliding window. */
  public static final RuleSet EMPTY =
      new RuleSet(
          Quota.of(Algorithm.SLIDING_WINDOW, 5, new Window(60)),
          List.of(),
          List.of(),
          64,
          List.of());

  public RuleSet {
    allow = List.copyOf(new TreeSet<>(allow));
    deny = List.copyOf(new TreeSet<>(deny));
    rules = List.copyOf(rules);
    if (ipv6Prefix < 1 || ipv6Prefix > 128) {
      throw RulesException.badInput(
          "an IPv6 prefix length must be from 1 to 128, not " + ipv6Prefix + ".");
    }
    if (rules.size() > MAX_RULES) {
      throw RulesException.badInput(
          "a rule set may have at most "
              + MAX_RULES
              + " rules. Use path patterns to combine some.");
    }
    if (rules.stream().map(Rule::layer).filter(Objects::nonNull).distinct().count() > MAX_LAYERS) {
      throw RulesException.badInput(
          "a rule set may have at most "
              + MAX_LAYERS
              + " named layers. Rules that never match the same request can share one.");
    }
    List<RuleConflict> conflicts = RuleConflict.findAll(rules);
    if (!conflicts.isEmpty()) {
      throw RulesException.badInput(conflicts.get(0).message());
    }
  }

  /** Creates a set with these rules and the default settings. */
  public static RuleSet of(Rule... rules) {
    return EMPTY.withRules(List.of(rules));
  }

  public Optional<Rule> find(String name) {
    return rules.stream().filter(rule -> rule.name().equals(name)).findFirst();
  }

  /**
   * Returns the rule with that name, or throws a {@code BAD_INPUT} that suggests the closest name.
   */
  public Rule get(String name) {
    return find(name).orElseThrow(() -> noSuchRule(name));
  }

  public RuleSet withFallback(Quota fallback) {
    return new RuleSet(fallback, allow, deny, ipv6Prefix, rules);
  }

  public RuleSet withRules(List<Rule> rules) {
    return new RuleSet(fallback, allow, deny, ipv6Prefix, rules);
  }

  /** Adds the rule, or replaces the rule that has the same name. */
  public RuleSet with(Rule rule) {
    return replacing(rule.name(), rule);
  }

  /** Replaces the named rule with this one, or appends it if no rule has that name. */
  public RuleSet replacing(String name, Rule rule) {
    List<Rule> next = new ArrayList<>(rules);
    if (find(name).isPresent()) {
      next.replaceAll(old -> old.name().equals(name) ? rule : old);
    } else {
      next.add(rule);
    }
    return withRules(next);
  }

  public RuleSet without(String name) {
    return withRules(rules.stream().filter(rule -> !rule.name().equals(name)).toList());
  }

  private RulesException noSuchRule(String name) {
    String hint = TypoSuggestions.didYouMean(name, rules.stream().map(Rule::name).toList());
    return new RulesException(
        RulesException.Kind.BAD_INPUT,
        "no_such_rule",
        "there is no rule "
            + QuotedText.of(name)
            + "."
            + (hint.isEmpty() ? " See `rules list`." : hint),
        null);
  }
}
