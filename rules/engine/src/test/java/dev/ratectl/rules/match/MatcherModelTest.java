package dev.ratectl.rules.match;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleConflict;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Checks the trie against a model that matches each rule by regular expression and sorts them. */
class MatcherModelTest {
  private final Random random = new Random(20);

  @Test
  void theTrieChoosesWhatTheModelDoesAndNoAcceptedSetHasATie() {
    for (int round = 0; round < 100; round++) {
      RuleSet rules = randomRules();
      RuleMatcher matcher = new RuleMatcher(rules);
      for (int i = 0; i < 50; i++) {
        Request request =
            Request.of("1.2.3.4", path("a", "b", "c"))
                .withUser(pick("ann", null), pick("pro", "free", null))
                .withMethod(pick("GET", "POST", "PUT"));
        List<Rule> ranked =
            rules.rules().stream()
                .filter(rule -> matches(rule, request))
                .sorted(Comparator.comparing(MatcherModelTest::rank))
                .toList();

        assertThat(matcher.match(request).rule())
            .as("%s in %s", request, rules)
            .isEqualTo(ranked.isEmpty() ? "fallback" : ranked.get(0).name());
        assertThat(ranked).extracting(MatcherModelTest::rank).doesNotHaveDuplicates();
      }
    }
  }

  private static boolean matches(Rule rule, Request request) {
    String pattern = rule.endpoint() == null ? "/**" : rule.endpoint().toString();
    String regex = pattern.replace("/**", "(/.+)?").replace("*", "[^/]+");
    String path = request.path().toString();
    return (path.matches(regex) || (path.equals("/") && pattern.equals("/**")))
        && (rule.target() == Target.IP || request.user() != null)
        && (rule.plan() == null || rule.plan().equals(request.plan()))
        && (rule.methods().isEmpty() || rule.methods().contains(request.method()));
  }

  /**
   * Returns a sort key in order of precedence: the class, and then 1 for a literal, 2 for one star,
   * 3 for two stars and 0 for the end.
   */
  private static String rank(Rule rule) {
    String pattern = rule.endpoint() == null ? "" : rule.endpoint().toString();
    return (rule.endpoint() == null ? "1" : "0")
        + (rule.target() == Target.USER ? "0" : "1")
        + pattern.replace("/**", "3").replace("/*", "2").replaceAll("/[ab]", "1").replace("/", "")
        + "0"
        + (rule.plan() == null ? "1" : "0")
        + (rule.methods().isEmpty() ? "1" : "0");
  }

  private RuleSet randomRules() {
    List<Rule> rules = new ArrayList<>();
    for (int i = random.nextInt(30); i >= 0; i--) {
      String path = path("a", "b", "*");
      String endpoint = pick(path, path, (path + "/**").replace("//", "/"), null);
      rules.add(
          new Rule(
              "r" + i,
              Target.valueOf(pick("IP", "USER")),
              endpoint == null ? null : PathPattern.parse(endpoint),
              List.of("GET", "POST").subList(random.nextInt(2), 1 + random.nextInt(2)),
              pick("pro", null, null),
              RuleSet.EMPTY.fallback(),
              true,
              false));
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

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
