package dev.ratectl.rules.file;

import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.HashMap;
import java.util.Iterator;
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

  /** Bounds the time to a few seconds. A step is about the work of trying one rule. */
  private static final int MAX_STEPS = 30_000_000;

  private static final int STEPS_PER_SAMPLE = 100;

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
    long scanned = rules.stream().filter(HeaderRuleCoverage::isTriedInTurn).count();
    long samplesLeft = MAX_STEPS / (STEPS_PER_SAMPLE + scanned);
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
      Iterator<Request> requests =
          Stream.concat(Stream.of(rule), rivals.stream())
              .flatMap(rival -> samples.matching(rule, rival))
              .iterator();
      while (!gaps.containsKey(rule) && requests.hasNext()) {
        if (samplesLeft-- == 0) {
          return gaps;
        }
        Request request = requests.next();
        if (isGap(rule, matcher.match(request))) {
          gaps.put(rule, request);
        }
      }
    }
    return gaps;
  }

  /** The matcher looks other rules up by key, so their number adds nothing to a sample's cost. */
  private static boolean isTriedInTurn(Rule rule) {
    PathPattern endpoint = rule.endpoint();
    return rule.exempt()
        || (endpoint != null
            && endpoint.segments().stream().anyMatch(PathPattern::isPartialWildcard));
  }

  private static boolean isGap(Rule rule, Match match) {
    List<Charge> charges = match instanceof Match.Limited limited ? limited.enforced() : List.of();
    return charges.stream().anyMatch(charge -> charge.rule().equals(rule.name()))
        && charges.stream().noneMatch(charge -> charge.caller().kind() == Target.IP);
  }
}
