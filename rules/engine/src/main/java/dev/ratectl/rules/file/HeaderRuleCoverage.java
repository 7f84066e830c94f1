package dev.ratectl.rules.file;

import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the header rules that a client can escape by inventing a value for each request. It puts
 * sample requests to the real matcher, so precedence, the fallback and exemptions count just as
 * they do in a gateway.
 */
final class HeaderRuleCoverage {
  /** Bounds the work for a set that has hundreds of header rules in several layers. */
  private static final int MAX_PAIRS = 10_000;

  private HeaderRuleCoverage() {}

  /** Returns, for each such rule, a request that it counts and that no layer counts by address. */
  static Map<Rule, Request> findGaps(List<Rule> rules) {
    List<Rule> headerRules =
        rules.stream()
            .filter(rule -> rule.target() == Target.HEADER && rule.active() && !rule.shadow())
            .toList();
    Map<Rule, Request> gaps = new LinkedHashMap<>();
    if (headerRules.isEmpty()) {
      return gaps;
    }
    RuleMatcher matcher = new RuleMatcher(RuleSet.EMPTY.withRules(rules));
    SampleRequests samples = new SampleRequests(rules);
    int maxRivals = MAX_PAIRS / headerRules.size();
    Map<@Nullable String, List<Rule>> rivalsByLayer = new HashMap<>();
    for (Rule rule : headerRules) {
      // Where a header rule of another layer matches too, it may displace that layer's ip rule.
      List<Rule> rivals =
          rivalsByLayer.computeIfAbsent(
              rule.layer(),
              layer ->
                  headerRules.stream()
                      .filter(other -> !Objects.equals(other.layer(), layer))
                      .limit(maxRivals)
                      .toList());
      Stream.concat(Stream.of(rule), rivals.stream())
          .flatMap(rival -> samples.matching(rule, rival))
          .filter(request -> isGap(rule, matcher.match(request)))
          .findFirst()
          .ifPresent(request -> gaps.put(rule, request));
    }
    return gaps;
  }

  private static boolean isGap(Rule rule, Match match) {
    List<Charge> charges = match instanceof Match.Limited limited ? limited.enforced() : List.of();
    return charges.stream().anyMatch(charge -> charge.rule().equals(rule.name()))
        && charges.stream().noneMatch(charge -> charge.caller().kind() == Target.IP);
  }
}
