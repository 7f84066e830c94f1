package dev.ratectl.starter;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.match.Match;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.model.RuleSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The rules resolve dot segments and cut a segment at {@code %3B}, and Spring's routing does
 * neither: {@code /files/..} is {@code /} to the rules, but reaches {@code /files/**}. A servlet or
 * a back end may read it either way, so such a request must pass the rules of both readings.
 */
final class LiteralPathCheck {
  private static final Pattern DOT_SEGMENT =
      Pattern.compile("(?<=/)(?:\\.|%2e){1,2}(?=$|[/;])", Pattern.CASE_INSENSITIVE);
  private static final Pattern ENCODED_SEMICOLON = Pattern.compile("%3b", Pattern.CASE_INSENSITIVE);

  private final Enforcer enforcer;
  private volatile RuleMatcher matcher = new RuleMatcher(RuleSet.EMPTY);

  LiteralPathCheck(Enforcer enforcer) {
    this.enforcer = enforcer;
  }

  /** Returns the request with its path as Spring routes it, or null if that adds no rule. */
  @Nullable Request secondReading(Request request, String rawPath) {
    if (!request.path().isAmbiguous()) {
      return null;
    }
    Request literal =
        new Request(
            request.address(),
            request.user(),
            request.plan(),
            request.method(),
            literalPath(rawPath),
            request.host(),
            request.headers(),
            request.claims(),
            request.addressUnreadable());
    if (literal.path().equals(request.path())) {
      return null;
    }
    RuleMatcher rules = currentMatcher();
    return addsRule(rules.match(literal), rules.match(request)) ? literal : null;
  }

  /** Puts in text that survives normalisation, and that a wildcard matches as it did before. */
  private static RequestPath literalPath(String rawPath) {
    String withDots = DOT_SEGMENT.matcher(rawPath).replaceAll("...");
    return RequestPath.of(ENCODED_SEMICOLON.matcher(withDots).replaceAll("%253b"));
  }

  private static boolean addsRule(Match literal, Match normalised) {
    if (literal instanceof Match.Limited second && normalised instanceof Match.Limited first) {
      return !first.enforced().containsAll(second.enforced());
    }
    return literal instanceof Match.RepeatedHeader;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing the contents would visit every rule.
  private RuleMatcher currentMatcher() {
    RuleSet rules = enforcer.revision().rules();
    RuleMatcher known = matcher;
    if (known.ruleSet() != rules) {
      known = new RuleMatcher(rules);
      matcher = known;
    }
    return known;
  }
}
