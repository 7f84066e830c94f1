package dev.ratectl.shell.comparison.model;

import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.replay.ReplayResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the user's own rules would have done to the log, beside the chain's single limit. The
 * components are JSON fields.
 *
 * @param deniedOnlyByRules the requests that the chain allowed, in the compared mode
 * @param rules every active rule in the order of the file, then the fallback if a request can reach
 *     it, and the address lists
 */
public record RuleFileOutcome(
    String name,
    long allowed,
    long denied,
    long deniedOnlyByRules,
    long deniedOnlyByChain,
    List<RuleFit> rules) {

  /**
   * One rule's figures, as {@code rules replay} gives them.
   *
   * @param gaps empty if the chain's limit expresses the rule
   */
  public record RuleFit(String rule, long allowed, long denied, List<ChainGap> gaps) {}

  /** The requests that the two sides decided differently. */
  public long differing() {
    return deniedOnlyByRules + deniedOnlyByChain;
  }

  public List<RuleFit> inexpressible() {
    return rules.stream().filter(rule -> !rule.gaps().isEmpty()).toList();
  }

  static List<RuleFit> fit(RuleSet rules, ReplayResult replay, ComparedLimit chain) {
    Map<String, Rule> byName = new HashMap<>();
    rules.rules().forEach(rule -> byName.put(rule.name(), rule));
    List<RuleFit> fits = new ArrayList<>();
    replay
        .rules()
        .forEach(
            (name, count) -> {
              Rule rule = byName.get(name);
              List<ChainGap> gaps =
                  rule == null
                      ? ChainGap.ofReserved(name, rules, replay.log(), chain)
                      : ChainGap.of(rule, chain);
              fits.add(new RuleFit(name, count.allowed(), count.denied(), gaps));
            });
    if (rules.rules().stream().anyMatch(RuleFileOutcome::replacesFallback)) {
      fits.removeIf(fit -> fit.rule().equals(Rule.FALLBACK));
    }
    return fits;
  }

  /** Whether the rule takes every request that no other rule of the default layer takes. */
  private static boolean replacesFallback(Rule rule) {
    return rule.active()
        && !rule.shadow()
        && !rule.exempt()
        && rule.layer() == null
        && (rule.target() == Target.IP || rule.target() == Target.ALL)
        && ChainGap.coversEveryPath(rule)
        && rule.host() == null
        && rule.methods().isEmpty()
        && rule.plan() == null;
  }
}
