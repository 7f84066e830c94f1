package dev.ratectl.rules.match;

import static dev.ratectl.rules.match.MatchFixtures.ANN;
import static dev.ratectl.rules.match.MatchFixtures.rules;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import org.junit.jupiter.api.Test;

/** What an explanation says about the rule that won and the rules that lost. */
class RuleExplanationTest {
  @Test
  void anExplanationSaysWhyEachNearRuleLostAndLeavesOutTheRest() {
    RuleSet rules =
        rules(
            "name: wins, target: ip, endpoint: /a/*, methods: [GET]",
            "name: any-method, target: ip, endpoint: /a/*",
            "name: wide, target: ip, endpoint: /a/**",
            "name: off, target: ip, endpoint: /a/b, active: false",
            "name: posts, target: ip, endpoint: /a/b, methods: [POST]",
            "name: gold, target: ip, endpoint: /a/b, plan: gold",
            "name: members, target: user",
            "name: all, target: ip",
            "name: trial, target: ip, shadow: true",
            "name: parent, target: ip, endpoint: /a",
            "name: far, target: ip, endpoint: /z");

    Explanation explanation = new RuleMatcher(rules).explain(Request.of("1.2.3.4", "/a/b"));

    assertThat(explanation.match().rule()).isEqualTo("wins");
    assertThat(explanation.near())
        .extracting(loser -> loser.rule().name(), Explanation.Loser::why)
        .containsExactly(
            tuple("any-method", "a rule that names the method comes first"),
            tuple("wide", "/a/* is more exact than /a/**"),
            tuple("off", "it is disabled"),
            tuple("posts", "it is for POST only"),
            tuple("gold", "it is for the plan \"gold\""),
            tuple("members", "it counts by user, and the caller is anonymous"),
            tuple("all", "a rule with an endpoint comes before a global rule"),
            tuple("trial", "it is a shadow rule: counted, and never enforced"),
            tuple("parent", "the path is one segment longer; a closing /** would cover it"));
  }

  @Test
  void aClosingWildcardIsSuggestedOnlyWhereItWouldMakeALimitApply() {
    RuleSet rules =
        rules(
            "name: posts, target: ip, endpoint: /a, methods: [POST]",
            "name: open, endpoint: /a, exempt: true");

    assertThat(new RuleMatcher(rules).explain(Request.of("1.2.3.4", "/a/b")).near())
        .extracting(Explanation.Loser::why)
        .containsExactly(
            "the path is one segment longer, and it is for POST only",
            "the path is one segment longer");
  }

  @Test
  void anExplanationNamesTheTargetsThatDecidedTheOrder() {
    RuleSet rules = rules("name: member, target: user", "name: key, target: 'header:X-Key'");

    Explanation explanation = new RuleMatcher(rules).explain(ANN.withHeader("X-Key", "k"));

    assertThat(explanation.why()).startsWith("no rule with an endpoint applies");
    assertThat(explanation.near())
        .extracting(Explanation.Loser::why)
        .containsExactly("a rule with the target user comes before one with header");
  }

  @Test
  void anExplanationComparesEachRuleWithTheWinnerOfItsOwnLayer() {
    RuleSet rules =
        rules(
            "name: site, layer: site, target: all, endpoint: /a/**",
            "name: shop, layer: site, target: all, endpoint: /a/**, host: '*.example'",
            "name: bank, layer: site, target: all, endpoint: /a/**, host: bank.example",
            "name: key, layer: keys, target: 'header:X-Key', endpoint: /a/b*",
            "name: address, layer: keys, target: ip, endpoint: /a/b*",
            "name: tenant, target: 'claim:org'",
            "name: open, endpoint: /a/b, exempt: true");
    Request request =
        Request.of("1.2.3.4", "/x/../a/b").withHost("shop.example").withHeader("X-Key", "k");

    Explanation explanation = new RuleMatcher(rules).explain(request);

    assertThat(explanation.why()).isEqualTo("no rule of the default layer matches");
    assertThat(explanation.near())
        .extracting(loser -> loser.rule().name(), Explanation.Loser::why)
        .containsExactly(
            tuple("site", "a rule that names the host comes first"),
            tuple("bank", "it is for the host bank.example"),
            tuple("address", "a rule that counts by a header comes first, where all else is equal"),
            tuple("tenant", "it counts by the claim org, which the request lacks"),
            tuple(
                "open", "a path with a dot segment, a ; parameter or a fragment is never exempt"));
  }
}
