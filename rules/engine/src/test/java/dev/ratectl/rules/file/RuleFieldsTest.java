package dev.ratectl.rules.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RuleFieldsTest {
  private final Rule rule = RuleFile.parse(RuleFileTest.EVERY_KEY, "f").rules().get("api");

  @Test
  void aRuleRoundTripsThroughNativeAndApiShieldKeys() {
    String body = RuleJsonCodec.write(RuleFields.toApiShieldFields(rule));

    assertThat(RuleFields.create(RuleFields.toFields(rule), RuleSet.EMPTY)).isEqualTo(rule);
    assertThat(RuleFields.update(rule, RuleFields.parseJson(body))).isEqualTo(rule);
    assertThat(rule.id()).matches("[0-9a-f]{24}").isEqualTo(rule.withActive(true).id());
  }

  @Test
  void aRuleWithNoNameGetsOneThatIsFree() {
    Map<String, Object> fields = Map.of("target", "ip", "limit", 5, "timeWindow", 60, "name", "");
    Rule first = RuleFields.create(fields, RuleSet.EMPTY);

    assertThat(first.name()).isEqualTo("ip-global");
    assertThat(RuleFields.create(fields, RuleSet.of(first)).name()).isEqualTo("ip-global.2");
  }

  @Test
  void anUpdateChangesOnlyWhatItNamesInEitherSpelling() {
    Map<String, Object> expected = RuleFields.toFields(rule);
    expected.put("window", "10s");
    expected.remove("plan");
    expected.remove("endpoint");

    Rule updated = RuleFields.update(rule, Map.of("timeWindow", 10, "PLAN", "", "scope", "global"));

    assertThat(RuleFields.toFields(updated)).isEqualTo(expected);
    assertThat(RuleFields.update(rule, Map.of("scope", "endpoint", "name", ""))).isEqualTo(rule);
  }

  @Test
  void leavingTheTokenBucketDropsEveryBurst() {
    Rule updated = RuleFields.update(rule, Map.of("algorithm", "fixed_window"));

    assertThat(updated.quota().limits()).hasSize(3).allMatch(l -> l.capacity() == l.count());
  }

  @Test
  void eachProblemNamesTheFieldToShowItBeside() {
    Map<String, String> form =
        Map.of("target", "ip", "limit", "x", "timeWindow", "0", "identifier", "a", "also", "5");

    assertThat(
            catchThrowableOfType(InvalidRules.class, () -> RuleFields.create(form, RuleSet.EMPTY))
                .problems())
        .extracting(Problem::key)
        .containsExactlyInAnyOrder("limit", "window", "endpoint", "also");
  }

  @Test
  void aBodyIsOneObjectWithNoRepeatedKey() {
    for (String body : new String[] {"", "[]", "{} {}", "{\"a\":", "{\"a\":1,\"a\":2}"}) {
      assertThatThrownBy(() -> RuleFields.parseJson(body)).isInstanceOf(InvalidRules.class);
    }
  }
}
