package dev.ratectl.rules.match;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.HostPattern;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleConflict;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.RuleTarget;
import dev.ratectl.rules.model.Target;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Checks the trie against a model that matches each rule by regular expression and sorts them. */
class MatcherModelTest {
  private static final List<String> SEGMENT_ORDER =
      List.of("end", "literal", "a*", "*b", "*", "**");
  private static final List<String> HOST_ORDER = List.of("x.y.z", "*.y.z", "*.z", "null");

  private final Random random = new Random(20);

  @Test
  void eachLayerChoosesWhatTheModelDoesAndNoAcceptedSetHasATie() {
    for (int round = 0; round < 100; round++) {
      RuleSet rules = randomRules();
      RuleMatcher matcher = new RuleMatcher(rules);
      for (int i = 0; i < 50; i++) {
        Request request = randomRequest();
        List<Rule> matching =
            rules.rules().stream()
                .filter(rule -> matches(rule, request))
                .sorted(Comparator.comparing(MatcherModelTest::rank))
                .toList();

        Explanation explanation = matcher.explain(request);

        if (matching.stream().anyMatch(Rule::exempt)) {
          assertThat(explanation.match()).isInstanceOf(Match.ExemptByRule.class);
          continue;
        }
        List<String> winners = new ArrayList<>(List.of(best(matching, null).orElse("fallback")));
        best(matching, "one").ifPresent(winners::add);
        best(matching, "two").ifPresent(winners::add);
        assertThat(((Match.Limited) explanation.match()).enforced())
            .as("%s in %s", request, rules)
            .extracting(Charge::rule)
            .isEqualTo(winners);
        assertThat(matching).extracting(rule -> rule.layer() + rank(rule)).doesNotHaveDuplicates();
      }
    }
  }

  @Test
  void aGlobMatchesWhatItsRegularExpressionDoes() {
    for (int round = 0; round < 20_000; round++) {
      String glob =
          (text(4) + "*" + text(5) + pick("", "*") + text(3) + pick("", "*") + text(2))
              .replaceAll("\\*+", "*");
      String segment = text(14);

      assertThat(new SegmentGlob(glob).matches(segment))
          .as("%s on %s", glob, segment)
          .isEqualTo(segment.matches(glob.replace("*", ".*")));
    }
  }

  private static Optional<String> best(List<Rule> ranked, String layer) {
    return ranked.stream()
        .filter(rule -> Objects.equals(rule.layer(), layer))
        .map(Rule::name)
        .findFirst();
  }

  private static boolean matches(Rule rule, Request request) {
    String pattern = rule.endpoint() == null ? "/**" : rule.endpoint().toString();
    String regex = pattern.replace("/**", "(/.+)?").replace("*", "[^/]*");
    String path = request.path().toString();
    String host = String.valueOf(request.host());
    boolean matchesRoot = pattern.equals("/") || pattern.equals("/**");
    return (path.equals("/") ? matchesRoot : path.matches(regex))
        && (rule.host() == null
            || host.matches(rule.host().toString().replace(".", "\\.").replace("*", ".+")))
        && (rule.target() != Target.USER || request.user() != null)
        && (rule.target() != Target.HEADER || !request.headers().get("key").isEmpty())
        && (rule.target() != Target.CLAIM || !request.claims().get("key").isEmpty())
        && (rule.plan() == null || rule.plan().equals(request.plan()))
        && (rule.methods().isEmpty() || rule.methods().contains(request.method()));
  }

  /** Returns a sort key in order of precedence. */
  private static String rank(Rule rule) {
    StringBuilder key = new StringBuilder(rule.endpoint() == null ? "1" : "0");
    key.append(rule.target() == Target.USER || rule.target() == Target.CLAIM ? 0 : 1);
    if (rule.endpoint() != null) {
      rule.endpoint()
          .segments()
          .forEach(
              segment ->
                  key.append(SEGMENT_ORDER.indexOf(segment.contains("*") ? segment : "literal")));
    }
    return key.append(SEGMENT_ORDER.indexOf("end"))
        .append(HOST_ORDER.indexOf(String.valueOf(rule.host())))
        .append(rule.plan() == null ? 1 : 0)
        .append(rule.methods().isEmpty() ? 1 : 0)
        .append(rule.target() == Target.HEADER ? 0 : 1)
        .toString();
  }

  private Request randomRequest() {
    return Request.of("1.2.3.4", path("a", "b", "ab", "c"))
        .withUser(pick("ann", null), pick("pro", "free", null))
        .withMethod(pick("GET", "POST", "PUT"))
        .withHost(pick("x.y.z", "y.z", "z", null))
        .withHeader(pick("key", "other"), "1")
        .withClaim(pick("key", "other"), "1");
  }

  private RuleSet randomRules() {
    List<Rule> rules = new ArrayList<>();
    for (int i = random.nextInt(150); i >= 0; i--) {
      String path = path("a", "b", "*", "a*", "*b");
      String endpoint = pick(path, path, (path + "/**").replace("//", "/"), null);
      RuleTarget target =
          RuleTarget.parse(pick("ip", "ip", "user", "all", "header:key", "claim:key"));
      String host = pick("x.y.z", "*.y.z", "*.z", null, null, null);
      rules.add(
          new Rule(
              "r" + i,
              target.kind(),
              endpoint == null ? null : PathPattern.parse(endpoint),
              List.of("GET", "POST").subList(random.nextInt(2), 1 + random.nextInt(2)),
              pick("pro", null, null),
              RuleSet.EMPTY.fallback(),
              true,
              false,
              target.name(),
              host == null ? null : HostPattern.parse(host),
              pick("one", "two", null, null),
              endpoint != null && target.kind() != Target.HEADER && random.nextInt(40) == 0));
      if (!RuleConflict.findAll(rules).isEmpty()) {
        rules.remove(rules.size() - 1);
      }
    }
    return RuleSet.EMPTY.withRules(rules);
  }

  private String path(String... segments) {
    StringBuilder path = new StringBuilder();
    for (int depth = random.nextInt(4); depth > 0; depth--) {
      path.append('/').append(pick(segments));
    }
    return path.isEmpty() ? "/" : path.toString();
  }

  private String text(int maxLength) {
    StringBuilder text = new StringBuilder();
    for (int length = random.nextInt(maxLength); length > 0; length--) {
      text.append(pick("a", "a", "b"));
    }
    return text.toString();
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
