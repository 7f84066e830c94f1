package dev.ratectl.rules.match;

import static dev.ratectl.rules.match.MatchFixtures.ANN;
import static dev.ratectl.rules.match.MatchFixtures.limited;
import static dev.ratectl.rules.match.MatchFixtures.rules;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.HostPattern;
import dev.ratectl.rules.model.RuleSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a rule may name as its host, and which hosts that matches. */
class HostMatchingTest {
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
}
