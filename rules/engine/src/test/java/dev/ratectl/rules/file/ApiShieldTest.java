package dev.ratectl.rules.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.model.Window;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ApiShieldTest {
  private static final String GLOBAL = document("global", "*");
  private static final String ORDERS = document("endpoint", "/v2/orders");

  @Test
  void anArrayAndJsonLinesAreTheSameRules() {
    Quota quota = Quota.of(Algorithm.SLIDING_WINDOW, 8, new Window(30));
    RuleSet expected =
        RuleSet.of(
            Rule.of("ip-global", Target.IP, null, quota),
            Rule.of("ip-v2-orders", Target.IP, "/v2/orders", quota));

    assertThat(read("[" + GLOBAL + "," + ORDERS + "]")).isEqualTo(expected);
    assertThat(read(GLOBAL + "\n\n" + ORDERS + "\n")).isEqualTo(expected);
    assertThat(read(GLOBAL)).isEqualTo(expected.without("ip-v2-orders"));
  }

  @Test
  void aGeneratedNameDoesNotDependOnTheOtherRulesOrTheirOrder() {
    List<String> documents =
        Stream.of("/a/b", "/a-b", "/a_b", "/a%2Fb", "/global", "/", "/é", "/è", "/x".repeat(200))
            .map(path -> document("endpoint", path))
            .toList();

    assertThat(read(GLOBAL + String.join("\n", documents)).rules().subList(1, documents.size() + 1))
        .isEqualTo(documents.stream().map(alone -> read(alone).rules().get(0)).toList());
  }

  @Test
  void anImportSkipsWhatApiShieldNeverAppliedWhileASyncRejectsIt() {
    String export =
        String.join("\n", ORDERS, document("global", "/a"), document("endpoint", "/b/*"), ORDERS);

    RuleFile imported = RuleFile.importApiShield(export, "f");

    assertThat(imported.rules().rules())
        .extracting(rule -> rule.name() + " " + rule.active())
        .containsExactly("ip-v2-orders true", "ip-v2-orders.2 false");
    assertThat(imported.warnings()).hasSize(3);
    assertThatThrownBy(() -> read(export)).hasMessageContainingAll("could tie", "scope is global");
  }

  private static String document(String scope, String identifier) {
    return """
    {"_id":{"$oid":"0123456789abcdef01234567"},"target":"ip","scope":"%s","identifier":"%s",\
    "limit":{"$numberInt":"8"},"timeWindow":{"$numberDouble":"30.0"},"algorithm":"sliding_window",\
    "active":true,"createdAt":{"$date":{"$numberLong":"1700000000000"}},"__v":0}\
    """
        .formatted(scope, identifier);
  }

  private static RuleSet read(String text) {
    return RuleFile.parse(text, "f").rules();
  }
}
