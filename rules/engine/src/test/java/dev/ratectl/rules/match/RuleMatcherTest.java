package dev.ratectl.rules.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RuleMatcherTest {
  private static final Request ANN = Request.of("1.2.3.4", "/a/b").withUser("ann", "pro");

  @Test
  void theFiveClassesComeInOrder() {
    RuleSet rules =
        rules(
            "name: global-ip, target: ip, plan: pro",
            "name: global-user, target: user",
            "name: endpoint-ip, target: ip, endpoint: /a/b",
            "name: endpoint-user, target: user, endpoint: /**");

    assertThat(winnersInTurn(rules, ANN))
        .containsExactly("endpoint-user", "endpoint-ip", "global-user", "global-ip");
  }

  @Test
  void patternsAreComparedFromTheLeftAndBeforePlansAndMethods() {
    RuleSet rules =
        rules(
            "name: h, target: ip, endpoint: /**, plan: pro, methods: [GET]",
            "name: g, target: ip, endpoint: /*/**",
            "name: f, target: ip, endpoint: /*/*",
            "name: e, target: ip, endpoint: /*/b",
            "name: d, target: ip, endpoint: /a/**",
            "name: c, target: ip, endpoint: /a/*",
            "name: b, target: ip, endpoint: /a/b/**",
            "name: a, target: ip, endpoint: /A/b/");

    assertThat(winnersInTurn(rules, ANN)).containsExactly("a", "b", "c", "d", "e", "f", "g", "h");
  }

  @Test
  void aPlanComesBeforeMethods() {
    RuleSet rules =
        rules(
            "name: neither, target: ip",
            "name: method, target: ip, methods: [get]",
            "name: plan, target: ip, plan: pro",
            "name: both, target: ip, plan: pro, methods: [GET, PUT]",
            "name: other, target: ip, plan: pro, methods: [POST]");

    assertThat(winnersInTurn(rules, ANN)).containsExactly("both", "plan", "method", "neither");
  }

  @Test
  void theFallbackCountsByUserIfKnownAndAnIpRuleNeverDoes() {
    Caller address = new Caller(Target.IP, "1.2.3.4");
    RuleSet byUser = rules("name: members, target: user");

    assertThat(limited(RuleSet.EMPTY, ANN).winner().caller()).isEqualTo(Caller.user("ann"));
    assertThat(limited(byUser, ANN.withUser("", null)).winner())
        .isEqualTo(new Charge("fallback", RuleSet.EMPTY.fallback(), address));
    assertThat(limited(rules("name: all, target: ip"), ANN).winner().caller()).isEqualTo(address);
  }

  @Test
  void everyMatchingShadowIsChargedAndNoneDisplacesTheWinner() {
    RuleSet rules =
        rules(
            "name: live, target: ip",
            "name: tighter, target: user, endpoint: /a/b, shadow: true",
            "name: twin, target: ip, shadow: true",
            "name: elsewhere, target: ip, endpoint: /c, shadow: true",
            "name: off, target: ip, shadow: true, active: false");

    Match.Limited match = limited(rules, ANN);

    assertThat(match.rule()).isEqualTo("live");
    assertThat(match.shadows()).extracting(Charge::rule).containsExactly("tighter", "twin");
  }

  @Test
  void theDenyListBeatsTheAllowListWhichBeatsEveryRule() {
    String file = "{allow: [1.2.0.0/16], deny: [1.2.3.0/24], ipv6_prefix: 48, rules: []}";
    RuleSet rules = RuleFile.parse(file, "test").rules();
    RuleMatcher matcher = new RuleMatcher(rules);

    assertThat(matcher.match(Request.of("::ffff:1.2.3.4", "/"))).isInstanceOf(Match.Refused.class);
    assertThat(matcher.match(Request.of("1.2.4.4", "/"))).isInstanceOf(Match.Exempt.class);
    assertThat(limited(rules, Request.of("2001:db8:1:2::3", "/")).winner().caller().id())
        .isEqualTo("2001:db8:1::/48");
  }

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
            tuple("all", "endpoint + IP comes before global + IP"),
            tuple("trial", "it is a shadow rule: counted, and never enforced"),
            tuple("parent", "the path is one segment longer; a closing /** would cover it"));
  }

  /** Disables each winning rule in turn to find the next one, until the fallback applies. */
  private static List<String> winnersInTurn(RuleSet all, Request request) {
    List<String> winners = new ArrayList<>();
    RuleSet rules = all;
    while (!limited(rules, request).rule().equals("fallback")) {
      String winner = limited(rules, request).rule();
      winners.add(winner);
      rules = rules.with(rules.get(winner).withActive(false));
    }
    return winners;
  }

  private static Match.Limited limited(RuleSet rules, Request request) {
    return (Match.Limited) new RuleMatcher(rules).match(request);
  }

  private static RuleSet rules(String... fields) {
    StringBuilder file = new StringBuilder("rules:\n");
    for (String rule : fields) {
      file.append("- { limit: 1, window: 1, ").append(rule).append(" }\n");
    }
    return RuleFile.parse(file.toString(), "test").rules();
  }
}
