package dev.ratectl.rules.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Checks the JSON Schema against the reader, so that an editor and {@code validate} agree. */
class RuleSchemaTest {
  private static final Path RULES = Path.of(System.getProperty("ratectl.checkout"), "rules");
  private static final JsonNode TREE =
      JsonMapper.shared().readTree(RULES.resolve("rules.schema.json"));
  private static final Schema SCHEMA =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(TREE);

  @Test
  void bothKnowTheSameKeysAndChoices() {
    assertKeys("/properties", AllowedKeys.FILE);
    assertKeys("/properties/fallback/properties", AllowedKeys.FALLBACK);
    assertKeys("/definitions/rule/properties", AllowedKeys.RULE);
    assertKeys("/definitions/also/items/anyOf/0/properties", AllowedKeys.ALSO);
    assertChoices("/definitions/algorithm/enum", Algorithm.values());
    assertChoices("/definitions/on_failure/enum", OnFailure.values());
  }

  @ParameterizedTest
  @ValueSource(strings = {"public-api", "login-protection", "saas-plans", "layered-api"})
  void anExampleAndItsExportFitTheSchema(String name) throws IOException {
    Path example = RULES.resolve("examples/" + name + ".yaml");

    assertThat(RuleFile.read(example).warnings()).isEmpty();
    assertThat(fitsSchema(Files.readString(example))).isTrue();
    assertThat(fitsSchema(RuleFile.write(RuleFile.read(example).rules()))).isTrue();
  }

  @Test
  void bothAcceptAndRefuseTheSameRules() {
    List<String> values =
        List.of(
            "0",
            "1",
            "-1",
            "1.5",
            "100001",
            "31622401",
            "0s",
            "1h30m",
            "30m1h",
            "5x",
            "/",
            "/a/*/**",
            "/a/**/b",
            "/a*",
            "/a**",
            "/*.*/**",
            "1w",
            "minute",
            "month",
            "PT1M",
            "P1M",
            "[5/hour]",
            "'/a?b'",
            "[]",
            "{}",
            "[GET]",
            "[5/1h]",
            "[{limit: 5}]",
            "[{limit: 5, window: 1d}]");
    assertThat(fitsSchema(RuleFileTest.EVERY_KEY)).isTrue();
    for (String algorithm : List.of("sliding_window", "token_bucket")) {
      for (String key : List.of("limit", "window", "burst", "endpoint", "also", "colour")) {
        for (String value : values) {
          String rest = (key.equals("limit") ? "" : ", limit: 5");
          rest += key.equals("window") ? "" : ", window: 1";
          String file =
              "rules: [{name: a, target: ip, algorithm: %s, %s: %s%s}]"
                  .formatted(algorithm, key, value, rest);
          assertAgreement(file);
        }
      }
    }
  }

  @Test
  void bothAgreeOnTargetsHostsAndExemptions() {
    List<String> keys = new ArrayList<>(List.of("layer: a", "layer: ''", "methods: [OPTIONS]"));
    for (Target target : Target.values()) {
      for (String name : List.of("", ":", ":X-Key", ":a b", ":https://a.example/org")) {
        keys.add("endpoint: /a, target: '" + target + name + "'");
      }
    }
    for (String host : List.of("A.example.:80", "*.example", "[::1]", "*", "a.*", "http://a")) {
      keys.add("target: ip, endpoint: /a, host: '" + host + "'");
    }
    for (String kind : List.of("exempt: true", "exempt: false", "limit: 1, window: 1")) {
      keys.forEach(more -> assertAgreement("rules: [{name: a, %s, %s}]".formatted(kind, more)));
    }
  }

  private static void assertAgreement(String file) {
    assertThat(fitsSchema(file))
        .as(file)
        .isEqualTo(catchThrowable(() -> RuleFile.parse(file, "f")) == null);
  }

  private static boolean fitsSchema(String yaml) {
    Object document = new Load(LoadSettings.builder().build()).loadFromString(yaml);
    JsonNode json = JsonMapper.shared().valueToTree(document);
    return SCHEMA.validate(json).isEmpty();
  }

  private static void assertKeys(String pointer, AllowedKeys keys) {
    assertThat(TREE.at(pointer).propertyNames())
        .containsAll(keys.supported())
        .allMatch(key -> key.equals(keys.find(key)));
  }

  private static void assertChoices(String pointer, Enum<?>[] values) {
    assertThat(TREE.at(pointer).valueStream().map(JsonNode::asString))
        .containsExactlyElementsOf(Arrays.stream(values).map(Object::toString).toList());
  }
}
