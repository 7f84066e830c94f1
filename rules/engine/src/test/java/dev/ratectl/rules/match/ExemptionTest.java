package dev.ratectl.rules.match;

import static dev.ratectl.rules.match.MatchFixtures.ANN;
import static dev.ratectl.rules.match.MatchFixtures.limited;
import static dev.ratectl.rules.match.MatchFixtures.rules;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Requests that are never counted: the allow list, the deny list and exempt rules. */
class ExemptionTest {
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
}
