package dev.ratectl.rules.diff;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.file.RuleFields;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleSetDiffTest {
  private final RuleSet before =
      read(
          """
          allow: [10.0.0.0/8, 192.0.2.1]
          rules:
            - { name: a, target: ip, endpoint: /a, limit: 5, window: 1m, algorithm: token_bucket }
            - { name: b, target: ip, limit: 5, window: 1m }
          """);

  @ParameterizedTest
  @CsvSource({
    "target, ip, user",
    "endpoint, /a, /b",
    "methods, , GET",
    "plan, , pro",
    "limit, 5, 6",
    "window, 1m, 1h",
    "algorithm, token_bucket, fixed_window",
    "burst, , 9",
    "on_failure, local, deny",
    "active, true, false",
    "shadow, false, true"
  })
  void eachFieldIsShownOldAndNew(String field, String old, String now) {
    RuleSet after = before.with(RuleFields.update(before.get("a"), Map.of(field, now)));

    assertThat(RuleSetDiff.between(before, after).changes())
        .containsExactly(
            new Change(Change.Kind.CHANGED, "a", List.of(new FieldChange(field, old, now))));
  }

  @Test
  void aRenamedRuleIsOneRemovalAndOneAddition() {
    Rule renamed = RuleFields.update(before.get("b"), Map.of("name", "c"));

    RuleSetDiff diff = RuleSetDiff.between(before, before.replacing("b", renamed));

    assertThat(List.of(diff.added(), diff.changed(), diff.removed()))
        .containsExactly(List.of("c"), List.of(), List.of("b"));
    assertThat(diff.changes().get(0).fields())
        .extracting(FieldChange::after)
        .containsExactly("ip", "5", "1m", "fixed_window");
  }

  @Test
  void theOrderOfRulesIsIgnored() {
    RuleSet after = before.withRules(List.of(before.get("b"), before.get("a")));

    assertThat(RuleSetDiff.between(before, after).isEmpty()).isTrue();
  }

  @Test
  void theFallbackAndTheListsAreComparedToo() {
    RuleSet after =
        read(
            """
            fallback: { limit: 9, window: 60, algorithm: sliding_window, also: 90/1h }
            ipv6_prefix: 48
            allow: [10.0.0.0/8]
            deny: [192.0.2.1]
            rules: []
            """);

    assertThat(RuleSetDiff.between(before, after.withRules(before.rules())).settings())
        .containsExactly(
            new FieldChange("fallback.limit", "5", "9"),
            new FieldChange("fallback.also", null, "90 per 1h"),
            new FieldChange("ipv6_prefix", "64", "48"),
            new FieldChange("allow", "192.0.2.1", null),
            new FieldChange("deny", null, "192.0.2.1"));
  }

  private static RuleSet read(String text) {
    return RuleFile.parse(text, "test").rules();
  }
}
