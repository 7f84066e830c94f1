package dev.ratectl.rules.match;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;

/** The request and the shorthands that the matcher's tests share. */
final class MatchFixtures {
  static final Request ANN = Request.of("1.2.3.4", "/a/b").withUser("ann", "pro");

  private MatchFixtures() {}

  static Match.Limited limited(RuleSet rules, Request request) {
    return (Match.Limited) new RuleMatcher(rules).match(request);
  }

  static RuleSet rules(String... fields) {
    StringBuilder file = new StringBuilder("rules:\n");
    for (String rule : fields) {
      file.append("- { limit: 1, window: 1, ").append(rule).append(" }\n");
    }
    return RuleFile.parse(file.toString(), "test").rules();
  }
}
