package dev.ratectl.rules.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Layers, exemptions, hosts, and the targets other than {@code ip} and {@code user}. */
class RuleLanguageTest {
  private static final String POLICY =
      """
      rules:
        - { name: preflight, methods: [OPTIONS], exempt: true }
        - { name: health, endpoint: /healthz, exempt: true }
        - { name: login, target: ip, endpoint: /login, limit: 5, window: 1m }
        - { name: shop-login, target: ip, host: "*.shop.example", endpoint: /login, limit: 2, window: 1m }
        - { name: api-key, target: "header:X-Api-Key", endpoint: /api/**, limit: 600, window: 1m }
        - { name: address, layer: address, target: ip, endpoint: /api/**, limit: 1200, window: 1m }
        - { name: tenant, layer: tenant, target: "claim:org_id", endpoint: /api/**, limit: 5000, window: 1m }
        - { name: ceiling, layer: site, target: all, endpoint: /api/**, limit: 50000, window: 1m }
      """;

  private static RuleFile parseRule(String keys) {
    return RuleFile.parse("rules:\n  - { name: a, " + keys + " }", "rules.yaml");
  }

  @Test
  void readsAWholePolicyWithoutWarnings() {
    RuleFile file = RuleFile.parse(POLICY, "rules.yaml");
    RuleSet rules = file.rules();
    assertThat(file.warnings()).isEmpty();
    assertThat(rules.get("preflight").exempt()).isTrue();
    assertThat(rules.get("shop-login").host()).hasToString("*.shop.example");
    assertThat(rules.get("api-key").targetText()).isEqualTo("header:X-Api-Key");
    assertThat(rules.get("tenant").targetName()).isEqualTo("org_id");
    assertThat(rules.get("ceiling").layer()).isEqualTo("site");
    assertThat(rules.get("ceiling").target()).isEqualTo(Target.ALL);
  }

  @Test
  void aPolicySurvivesTheFileTheStoresAndTheFields() {
    RuleSet rules = RuleFile.parse(POLICY, "rules.yaml").rules();
    assertThat(RuleFile.parse(RuleFile.write(rules), "export"))
        .isEqualTo(new RuleFile(rules, List.of()));
    assertThat(StoredRuleSetCodec.read(StoredRuleSetCodec.write(rules))).isEqualTo(rules);
    for (Rule rule : rules.rules()) {
      assertThat(RuleFields.create(RuleFields.toFields(rule), RuleSet.EMPTY)).isEqualTo(rule);
      assertThat(RuleFields.update(rule, RuleFields.toApiShieldFields(rule))).isEqualTo(rule);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "target: all",
        "target: 'header:X-Key'",
        "target: 'claim:org'",
        "target: ip, layer: site",
        "target: ip, layer: site, active: false",
        "target: ip, host: a.example",
        "target: ip, endpoint: /files/*.pdf",
        "exempt: true, endpoint: /healthz"
      })
  void eachNewKeyNeedsVersionTwo(String keys) {
    RuleSet rules = parseRule(keys + ", limit: 5, window: 1m").rules();
    assertThat(StoredRuleSetCodec.write(rules)).startsWith("{\"version\":2,");
    assertThat(RuleFile.write(rules)).startsWith("version: 2\n");
  }

  @Test
  void aSetThatUsesNothingNewStaysAtVersionOne() {
    String text =
        """
        version: 2
        rules:
          - { name: a, target: ip, endpoint: /*/b/**, layer: default, exempt: false, limit: 5, window: 1m }
        """;
    assertThat(StoredRuleSetCodec.write(RuleFile.parse(text, "rules.yaml").rules()))
        .isEqualTo(
            """
            {"version":1,"fallback":{"limit":5,"window":"1m","algorithm":"sliding_window"},\
            "rules":[{"name":"a","target":"ip","endpoint":"/*/b/**","limit":5,"window":"1m",\
            "algorithm":"fixed_window"}]}""");
  }

  @Test
  void anExemptRuleIsWrittenWithoutAQuotaOrADefaultTarget() {
    assertThat(RuleFields.toFields(parseRule("endpoint: /x, exempt: true").rules().get("a")))
        .isEqualTo(Map.of("name", "a", "endpoint", "/x", "exempt", true));
    Rule signedIn = parseRule("target: user, endpoint: /x, exempt: true").rules().get("a");
    assertThat(RuleFields.toFields(signedIn)).containsEntry("target", "user");
    assertThat(RuleFields.toApiShieldFields(signedIn)).doesNotContainKeys("limit", "timeWindow");
  }

  @Test
  void warnsOfKeysThatHaveNoEffectOnAnExemptRule() {
    assertThat(parseRule("endpoint: /x, exempt: true, layer: b, limit: 0, window: 1m").warnings())
        .containsExactly(
            "rules.yaml:2: rule \"a\": an exempt rule counts nothing, so \"layer\", \"limit\" and"
                + " \"window\" have no effect. Remove them, or remove \"exempt\".");
  }

  @Test
  void namesTheRuleThatHasOneLayerTooMany() {
    StringBuilder text = new StringBuilder("rules:");
    for (int i = 0; i < RuleSet.MAX_LAYERS + 2; i++) {
      text.append("\n- {name: r%1$s, layer: l%1$s, target: ip, limit: 1, window: 1}".formatted(i));
    }
    assertThatThrownBy(() -> RuleFile.parse(text.toString(), "f"))
        .hasMessageStartingWith("f:10: rule \"r8\": a rule set may have at most 8 named layers");
  }

  @Test
  void refusesAnExemptRuleThatAnyRequestCouldMatch() {
    assertThatThrownBy(() -> parseRule("exempt: true, host: a.example"))
        .hasMessageContaining("rules.yaml:2: rule \"a\": an exempt rule needs an \"endpoint\"");
    assertThatThrownBy(() -> parseRule("exempt: true, endpoint: /x, target: 'header:X-Pass'"))
        .hasMessageContaining("rules.yaml:2: rule \"a\": an exempt rule cannot depend on a header");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exempt: true, endpoint: healthz",
        "exempt: true, endpont: /healthz",
        "exempt: maybe, endpoint: /healthz",
        "exmpt: true, endpoint: /healthz"
      })
  void oneMistakeInAnExemptRuleIsOneProblem(String keys) {
    assertThatThrownBy(() -> parseRule(keys))
        .isInstanceOfSatisfying(InvalidRules.class, e -> assertThat(e.problems()).hasSize(1));
  }
}
