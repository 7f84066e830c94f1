package dev.ratectl.rules.match;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Explains why a request matches the rule that it does.
 *
 * @param why the reason for the match, as a clause of a sentence
 * @param near the other rules that match the path, or would match it without its last segment
 */
public record Explanation(Match match, String why, List<Loser> near) {
  /** A rule that does not apply, with the reason as a clause of a sentence. */
  public record Loser(Rule rule, String why) {}

  private static final List<String> PRECEDENCE_CLASSES =
      List.of("endpoint + user", "endpoint + IP", "global + user", "global + IP");

  static Explanation of(RuleSet ruleSet, Request request, Match match) {
    Rule winner = ruleSet.find(match.rule()).orElse(null);
    String why = why(match, winner);
    List<String> path = request.path().segments();
    List<Loser> near = new ArrayList<>();
    for (Rule rule : ruleSet.rules()) {
      if (rule.equals(winner)) {
        continue;
      }
      if (covers(pattern(rule), path)) {
        near.add(
            new Loser(
                rule,
                whyNotApplicable(rule, request)
                    .orElseGet(() -> whyOutranked(rule, winner, match))));
      } else if (path.size() > 1 && covers(pattern(rule), path.subList(0, path.size() - 1))) {
        near.add(new Loser(rule, "the path is one segment longer; a closing /** would cover it"));
      }
    }
    return new Explanation(match, why, List.copyOf(near));
  }

  private static String why(Match match, @Nullable Rule winner) {
    if (match instanceof Match.Refused refused) {
      return "the address is in " + refused.entry() + " of the deny list";
    }
    if (match instanceof Match.Exempt exempt) {
      return "the address is in " + exempt.entry() + " of the allow list";
    }
    return winner == null
        ? "no rule that is enforced matches"
        : "it is the best match in the first class that has one, "
            + PRECEDENCE_CLASSES.get(precedenceClass(winner));
  }

  private static Optional<String> whyNotApplicable(Rule rule, Request request) {
    if (!rule.active()) {
      return Optional.of("it is disabled");
    }
    if (rule.target() == Target.USER && request.user() == null) {
      return Optional.of("it counts by user, and the caller is anonymous");
    }
    if (rule.plan() != null && !rule.plan().equals(request.plan())) {
      return Optional.of("it is for the plan " + QuotedText.of(rule.plan()));
    }
    if (!rule.methods().isEmpty() && !rule.methods().contains(request.method())) {
      return Optional.of("it is for " + String.join(", ", rule.methods()) + " only");
    }
    return Optional.empty();
  }

  private static String whyOutranked(Rule rule, @Nullable Rule winner, Match match) {
    if (!(match instanceof Match.Limited)) {
      return "the address lists come before every rule";
    }
    if (rule.shadow() || winner == null) {
      return "it is a shadow rule: counted, and never enforced";
    }
    if (precedenceClass(rule) != precedenceClass(winner)) {
      return PRECEDENCE_CLASSES.get(precedenceClass(winner))
          + " comes before "
          + PRECEDENCE_CLASSES.get(precedenceClass(rule));
    }
    if (!pattern(rule).equals(pattern(winner))) {
      return winner.endpoint() + " is more exact than " + rule.endpoint();
    }
    return winner.plan() != null && rule.plan() == null
        ? "a rule that names the plan comes first"
        : "a rule that names the method comes first";
  }

  private static int precedenceClass(Rule rule) {
    return (rule.endpoint() == null ? 2 : 0) + (rule.target() == Target.IP ? 1 : 0);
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
      if (i == path.size() || !(segment.equals(PathPattern.ONE) || segment.equals(path.get(i)))) {
        return false;
      }
    }
    return pattern.size() == path.size();
  }
}
