package dev.ratectl.rules.match;

import static dev.ratectl.rules.match.MatchFixtures.ANN;
import static dev.ratectl.rules.match.MatchFixtures.limited;
import static dev.ratectl.rules.match.MatchFixtures.rules;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Which rules a request is charged to, and as which caller. */
class RuleMatcherTest {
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
}
