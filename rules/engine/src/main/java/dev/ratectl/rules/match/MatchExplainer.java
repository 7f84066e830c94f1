package dev.ratectl.rules.match;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Puts into words why a request has its match, and why each rule near its path lost. */
final class MatchExplainer {

  private static final String DEFAULT_LAYER = "";

  private final RuleSet ruleSet;
  private final Request request;
  private final Match match;
  private final Map<String, Rule> winnersByLayer = new HashMap<>();

  MatchExplainer(RuleSet ruleSet, Request request, Match match) {
    this.ruleSet = ruleSet;
    this.request = request;
    this.match = match;
    if (match instanceof Match.Limited limited) {
      for (Charge charge : limited.enforced()) {
        ruleSet.find(charge.rule()).ifPresent(rule -> winnersByLayer.put(layer(rule), rule));
      }
    }
  }

  Explanation explain() {
    List<String> path = request.path().segments();
    List<Explanation.Loser> near = new ArrayList<>();
    for (Rule rule : ruleSet.rules()) {
      if (rule.name().equals(match.rule()) || winnersByLayer.containsValue(rule)) {
        continue;
      }
      if (covers(pattern(rule), path)) {
        near.add(
            new Explanation.Loser(
                rule, whyNotApplicable(rule).orElseGet(() -> whyNotChosen(rule))));
      } else if (path.size() > 1 && covers(pattern(rule), path.subList(0, path.size() - 1))) {
        near.add(new Explanation.Loser(rule, whyTooShort(rule)));
      }
    }
    return new Explanation(match, why(), List.copyOf(near));
  }

  private String why() {
    if (match instanceof Match.Refused refused) {
      return "the address is in " + refused.entry() + " of the deny list";
    }
    if (match instanceof Match.Exempt exempt) {
      return "the address is in " + exempt.entry() + " of the allow list";
    }
    if (match instanceof Match.ExemptByRule) {
      return "it is an exempt rule, so the request is allowed and nothing counts it";
    }
    if (match instanceof Match.RepeatedHeader repeated) {
      return "it counts by the header "
          + repeated.header()
          + ", which the request repeats, so the request gets 400";
    }
    Rule winner = winnersByLayer.get(DEFAULT_LAYER);
    if (winner == null) {
      return winnersByLayer.isEmpty()
          ? "no rule that is enforced matches"
          : "no rule of the default layer matches";
    }
    return (winner.endpoint() == null
            ? "no rule with an endpoint applies, and it is the best of the global rules"
            : "it is the best match among the rules with an endpoint")
        + (winnersByLayer.size() > 1 ? " in the default layer" : "");
  }

  private Optional<String> whyNotApplicable(Rule rule) {
    if (!rule.active()) {
      return Optional.of("it is disabled");
    }
    if (rule.host() != null && !rule.host().matches(request.host())) {
      return Optional.of(
          "it is for the host "
              + rule.host()
              + (request.host() == null ? ", and the request names no host" : ""));
    }
    if (!TargetValues.isPresent(rule, request)) {
      String needs = rule.exempt() ? "it needs " : "it counts by ";
      return Optional.of(
          rule.target() == Target.USER
              ? needs + (rule.exempt() ? "a " : "") + "user, and the caller is anonymous"
              : needs
                  + "the "
                  + rule.target()
                  + " "
                  + rule.targetName()
                  + ", which the request lacks");
    }
    if (rule.plan() != null && !rule.plan().equals(request.plan())) {
      return Optional.of("it is for the plan " + QuotedText.of(rule.plan()));
    }
    if (!rule.methods().isEmpty() && !rule.methods().contains(request.method())) {
      return Optional.of("it is for " + String.join(", ", rule.methods()) + " only");
    }
    return Optional.empty();
  }

  /** It never suggests widening an exemption, which would lift the limits from more paths. */
  private String whyTooShort(Rule rule) {
    return "the path is one segment longer"
        + whyNotApplicable(rule)
            .map(why -> ", and " + why)
            .orElse(rule.exempt() ? "" : "; a closing /** would cover it");
  }

  private String whyNotChosen(Rule rule) {
    if (match instanceof Match.Refused || match instanceof Match.Exempt) {
      return "the address lists come before every rule";
    }
    if (rule.exempt() && rule.shadow()) {
      return "it is a shadow rule, so it exempts nothing";
    }
    if (rule.exempt() && ExemptionGuard.starHidesSeparator(rule, request.path())) {
      return "a * in an exempt rule never matches an encoded slash or another separator";
    }
    if (match instanceof Match.ExemptByRule) {
      return rule.exempt() ? "it would exempt the request too" : "the request is exempt";
    }
    if (rule.exempt()) {
      return "a path with a dot segment, a ; parameter or a fragment is never exempt";
    }
    if (match instanceof Match.RepeatedHeader) {
      return "the request is refused before it is counted";
    }
    if (rule.shadow()) {
      return TargetValues.isRepeated(rule, request)
          ? "it is a shadow rule, and the request repeats its header, so it is not counted"
          : "it is a shadow rule: counted, and never enforced";
    }
    return whyOutranked(rule, requireNonNull(winnersByLayer.get(layer(rule))));
  }

  private static String whyOutranked(Rule rule, Rule winner) {
    if (rule.endpoint() == null && winner.endpoint() != null) {
      return "a rule with an endpoint comes before a global rule";
    }
    if (PrecedenceIndex.ranksAsUser(winner) && !PrecedenceIndex.ranksAsUser(rule)) {
      return "a rule with the target %s comes before one with %s"
          .formatted(winner.target(), rule.target());
    }
    if (!pattern(rule).equals(pattern(winner))) {
      return winner.endpoint() + " is more exact than " + rule.endpoint();
    }
    if (winner.host() != null && rule.host() == null) {
      return "a rule that names the host comes first";
    }
    if (winner.host() != null
        && rule.host() != null
        && !winner.host().key().equals(rule.host().key())) {
      return winner.host() + " is more exact than " + rule.host();
    }
    if (winner.plan() != null && rule.plan() == null) {
      return "a rule that names the plan comes first";
    }
    return rule.methods().isEmpty() && !winner.methods().isEmpty()
        ? "a rule that names the method comes first"
        : "a rule that counts by a header comes first, where all else is equal";
  }

  private static String layer(Rule rule) {
    return rule.layer() == null ? DEFAULT_LAYER : rule.layer();
  }

  private static List<String> pattern(Rule rule) {
    return rule.endpoint() == null ? List.of(PathPattern.REST) : rule.endpoint().segments();
  }

  private static boolean covers(List<String> pattern, List<String> path) {
    for (int i = 0; i < pattern.size(); i++) {
      String segment = pattern.get(i);
      if (segment.equals(PathPattern.REST)) {
        return true;
      }
      if (i == path.size() || !matches(segment, path.get(i))) {
        return false;
      }
    }
    return pattern.size() == path.size();
  }

  private static boolean matches(String patternSegment, String segment) {
    return patternSegment.contains(PathPattern.ONE)
        ? new SegmentGlob(patternSegment).matches(segment)
        : patternSegment.equals(segment);
  }
}
