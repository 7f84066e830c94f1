package dev.ratectl.rules.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.HostPattern;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

  @Test
  void theLayerNamedDefaultIsTheDefaultLayer() {
    Rule rule =
        new Rule(
            "a",
            Target.IP,
            null,
            List.of(),
            null,
            RuleSet.EMPTY.fallback(),
            true,
            false,
            null,
            null,
            "Default",
            false);

    assertThat(limited(RuleSet.of(rule), ANN).enforced())
        .extracting(Charge::rule)
        .containsExactly("a");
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
  void aHostTooLongForDnsStillMatchesItsWildcard() {
    RuleSet rules = rules("name: shop, target: ip, host: '*.shop.example'");

    assertThat(limited(rules, ANN.withHost("a.".repeat(4_000) + "shop.example")).rule())
        .isEqualTo("shop");
    assertThat(limited(rules, ANN.withHost("myshop.example")).rule()).isEqualTo("fallback");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "*",
        "a.*.b",
        "*shop.example",
        "https://shop.example",
        "a b",
        "a..b",
        "bücher.example",
        "a:b",
        "a,b"
      })
  void whatIsNoHostIsRefused(String text) {
    assertThatThrownBy(() -> HostPattern.parse(text)).isInstanceOf(RulesException.class);
  }

  @Test
  void aHeaderIsCountedByItsHashAndMayNotBeRepeated() {
    RuleSet rules =
        rules(
            "name: key, layer: keys, target: 'header:X-Key'",
            "name: trial, target: 'header:X-Other', shadow: true");
    RuleMatcher matcher = new RuleMatcher(rules);

    assertThat(limited(rules, ANN.withHeader("X-Key", "abc")).layers())
        .extracting(charge -> charge.caller().id())
        .containsExactly("x-key=sha256:ba7816bf8f01cfea414140de5dae2223");
    assertThat(ANN.withHeader("X-Key", "hush").toString()).doesNotContain("hush");
    assertThat(limited(rules, ANN.withHeader("X-Key", " ")).layers()).isEmpty();
    assertThat(matcher.match(ANN.withHeader("X-Key", "").withHeader("x-key", "abc")))
        .isEqualTo(new Match.RepeatedHeader("key", "X-Key"));
    assertThat(limited(rules, ANN.withHeader("X-Other", "a").withHeader("X-Other", "b")).shadows())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      /healthz                      | true
      //HEALTHZ/                    | true
      /healthz?next=/../a;b         | true
      /static/.well-known/a..b/...  | true
      /static/a%20b%2Fc             | true
      /api/x/../../healthz          | false
      /api/%2e%2E/healthz           | false
      /./healthz                    | false
      /healthz/.                    | false
      /healthz;a=1                  | false
      /healthz%3Ba                  | false
      /healthz#/../api              | false
      /static/..%2Fapi              | false
      /static/a%2f.%2e%2fapi        | false
      /static/..\\api               | false
      /static/%252e%252e%255capi    | false
      /static/%25%32%65%%32%65/api  | false
      /a%20b.css                    | true
      /100%25.css                   | true
      /api%2Fsearch%2Fx.css         | false
      /api%252Fx.css                | false
      /api\\x.css                   | false
      /login%3F.css                 | false
      /login%00.css                 | false
      /v1/ping                      | true
      /api%2Fusers/ping             | false
      """)
  void aPathThatTheApplicationMayReadAnotherWayIsNeverExempt(String path, boolean exempt) {
    RuleSet rules =
        rules(
            "name: health, endpoint: /healthz, exempt: true",
            "name: styles, endpoint: /*.css, exempt: true",
            "name: ping, endpoint: /*/ping, exempt: true",
            "name: files, endpoint: /static/**, exempt: true");

    assertThat(
            new RuleMatcher(rules).match(Request.of("1.2.3.4", path)) instanceof Match.ExemptByRule)
        .isEqualTo(exempt);
  }

  @Test
  void anExemptionYieldsToTheDenyListAndAShadowExemptsNothing() {
    RuleSet rules =
        rules(
            "name: trial, endpoint: /a/b, exempt: true, shadow: true",
            "name: preflight, methods: [OPTIONS], exempt: true",
            "name: exact, target: user, endpoint: /a/b");
    RuleSet denying =
        new RuleSet(rules.fallback(), List.of(), List.of(Cidr.parse("1.2.3.4")), 64, rules.rules());

    assertThat(limited(rules, ANN).shadows()).isEmpty();
    assertThat(new RuleMatcher(rules).match(ANN.withMethod("OPTIONS")))
        .isEqualTo(new Match.ExemptByRule("preflight"));
    assertThat(new RuleMatcher(denying).match(ANN.withMethod("OPTIONS")))
        .isInstanceOf(Match.Refused.class);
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
