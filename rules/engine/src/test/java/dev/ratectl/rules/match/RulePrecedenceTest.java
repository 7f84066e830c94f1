package dev.ratectl.rules.match;

import static dev.ratectl.rules.match.MatchFixtures.ANN;
import static dev.ratectl.rules.match.MatchFixtures.limited;
import static dev.ratectl.rules.match.MatchFixtures.rules;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which rule wins when several match. */
class RulePrecedenceTest {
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
  void aStarInsideASegmentRanksBetweenALiteralAndAWholeStar() {
    RuleSet rules =
        rules(
            "name: e, target: ip, endpoint: /*",
            "name: d, target: ip, endpoint: /*.json",
            "name: c, target: ip, endpoint: /sess*n",
            "name: b, target: ip, endpoint: /session.*",
            "name: a, target: ip, endpoint: /session.json",
            "name: overlap, target: ip, endpoint: /session.j*.json");

    assertThat(winnersInTurn(rules, Request.of("1.2.3.4", "/Session.JSON")))
        .containsExactly("a", "b", "c", "d", "e");
  }

  @Test
  void theHostComesBeforeThePlanAndAHeaderBreaksOnlyTheLastTie() {
    RuleSet rules =
        rules(
            "name: g, target: 'header:X-Key', endpoint: /a/**, host: eu.shop.example",
            "name: f, target: all, endpoint: /a/b",
            "name: e, target: 'header:X-Key', endpoint: /a/b",
            "name: d, target: ip, endpoint: /a/b, plan: pro",
            "name: c, target: ip, endpoint: /a/b, host: '*.example'",
            "name: b, target: ip, endpoint: /a/b, host: '*.shop.example'",
            "name: a, target: ip, endpoint: /a/b, host: 'EU.shop.example.'",
            "name: claim, target: 'claim:org', endpoint: /**",
            "name: apex, target: ip, endpoint: /a/b, host: '*.eu.shop.example'");
    Request request =
        ANN.withHost("eu.Shop.example.:8443").withHeader("x-KEY", "k").withClaim("org", "acme");

    assertThat(winnersInTurn(rules, request))
        .containsExactly("claim", "a", "b", "c", "d", "e", "f", "g");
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
}
