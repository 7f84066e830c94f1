package dev.ratectl.rules.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.model.RuleSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What people write out of habit from other tools, or paste from a web page. */
class CommonMistakesTest {
  private static final String CLEAN =
      """
      allow: [10.0.0.0/8, "2001:db8::/32"]
      rules:
        - name: login # the form
          target: ip
          limit: 5
          window: 1m
        - { name: api, target: user, endpoint: "/api/**", limit: 9, window: 1h }
      """;

  private static RuleFile parseRule(String keys) {
    return RuleFile.parse("rules:\n- {name: a, target: ip, " + keys + "}", "f");
  }

  private static RuleFile parseEndpoint(String endpoint) {
    return parseRule("limit: 1, window: 1m, endpoint: '" + endpoint + "'");
  }

  @ParameterizedTest
  @CsvSource({"1w, 7d", "2 weeks, 14d", "minute, 1m", "Day, 1d", "PT1M, 1m", "P1DT12H, 1d12h"})
  void readsOtherSpellingsOfAWindow(String written, String plain) {
    String keys = "limit: 1, window: %1$s, also: [5/%1$s]";
    assertThat(parseRule(keys.formatted(written)))
        .isEqualTo(new RuleFile(parseRule(keys.formatted(plain)).rules(), List.of()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "window: 1M",
        "timeWindow: 1M",
        "window: 1s, also: [5/1M]",
        "window: 1s, also: [5/M]",
        "window: 1s, also: [{limit: 5, window: 1M}]"
      })
  void aCapitalMIsAMinuteWithAWarning(String keys) {
    RuleFile file = parseRule("limit: 1, " + keys);
    assertThat(file.rules()).isEqualTo(parseRule("limit: 1, " + keys.replace('M', 'm')).rules());
    assertThat(file.warnings())
        .singleElement()
        .asString()
        .startsWith("f:2: ")
        .endsWith("means 1 minute, not 1 month. Write 1m for that, or 30d for about 1 month.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          limit: 1, window: 1 month      | calendar months are not supported. Give a number of days, such as 30d.
          limit: 1, window: monthly      | such as 30d
          limit: 1, window: P3M          | such as 90d
          limit: 1, window: 1y           | calendar years are not supported. Give a number of days, such as 365d.
          limit: 1, window: m            | is not a duration
          limit: 10/minute               | Write two keys: "limit: 10" and "window: 1m".
          limit: 200 per day             | "limit: 200" and "window: 1d"
          limit: 10r/s, window: 1s       | "limit: 10" and "window: 1s"
          limit: 5 requests per 2 hours  | "limit: 5" and "window: 2h"
          limit: 10/month                | such as 30d
          limit: 0, window: 1m           | list them in "deny"
          limit: -1, window: 1m          | "exempt: true"
          limit: unlimited, window: 1m   | "exempt: true"
          limit: 1, window: 1m, host: *.example.com | Quote a value that starts with *
          limit: 1, window: 1m, target: header: X-Key | no space after its colon
          limit: “5”, window: 1m         | curly quotes
          limit: 1, window: 1m, endpoint: "^/api/.*$"      | looks like a regular expression
          limit: 1, window: 1m, endpoint: "/users?/[0-9]+" | looks like a regular expression
          """)
  void aRefusalIsOneProblemThatSaysWhatToWrite(String keys, String advice) {
    assertThatThrownBy(() -> parseRule(keys))
        .hasMessageContaining(advice)
        .isInstanceOfSatisfying(InvalidRules.class, e -> assertThat(e.problems()).hasSize(1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          /u/<int:id>       ; "<int:id>" is matched literally. To match any segment, write *.
          /u/{userId}.json  ; "{userId}.json" is matched literally
          /u/:id            ; ":id" is matched literally
          /u/[id]           ; "[id]" is matched literally
          /files/*path      ; To match the rest of the path, write **.
          /u/\\d+           ; looks like a regular expression
          /u/[^/]+/posts    ; looks like a regular expression
          /u/[0-9]{4}       ; looks like a regular expression
          /(login|signin)   ; looks like a regular expression
          /api/.*           ; looks like a regular expression
          /api/(.*)         ; looks like a regular expression
          /api/.+           ; looks like a regular expression
          /login$           ; looks like a regular expression
          """)
  void warnsOfAnotherToolsPathSyntax(String endpoint, String warning) {
    assertThat(parseEndpoint(endpoint).warnings()).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/session.*", "/f/*.pdf", "/v1/a:batch", "/odata/$metadata", "/Item(1)", "/c++"})
  void acceptsAnUnusualPathInSilence(String endpoint) {
    assertThat(parseEndpoint(endpoint).warnings()).isEmpty();
  }

  @Test
  void readsNoBreakSpacesWhereverAWebPagePutsThem() {
    RuleSet rules = RuleFile.parse(CLEAN, "f").rules();
    String json = StoredRuleSetCodec.write(rules).replace("\":", "\": ").replace(",", ", ");
    for (String text : List.of(CLEAN, json)) {
      assertThat(RuleFile.parse(text.replace(' ', '\u00a0'), "f").rules()).isEqualTo(rules);
      for (int at = text.indexOf(' '); at >= 0; at = text.indexOf(' ', at + 1)) {
        String pasted = text.substring(0, at) + '\u00a0' + text.substring(at + 1);
        RuleFile file = RuleFile.parse(pasted, "f");
        if (pasted.contains("login\u00a0#")) {
          assertThat(file.warnings()).singleElement().asString().contains("is all one value");
        } else {
          assertThat(file.rules()).as(pasted).isEqualTo(rules);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\u00a0b", "a,\u00a0b", "a -\u00a0b", "\"a:\u00a0b\"", "'a\u00a0#b'"})
  void keepsANoBreakSpaceInsideAName(String name) {
    RuleSet rules = RuleFile.parse(CLEAN.replace("login", name), "f").rules();
    assertThat(rules.rules().get(0).name()).isEqualTo(name.replaceAll("[\"']", ""));
    assertThat(RuleFile.parse(RuleFile.write(rules), "f").rules()).isEqualTo(rules);
  }

  @ParameterizedTest
  @ValueSource(strings = {"offre\u00a0#1", "accès\u00a0:\u00a0lent", "a[\u00a0b\u00a0]"})
  void aFileThatIsValidAsWrittenIsNotRepaired(String name) {
    String text = "rules:\n- name: " + name + "\n  target: ip\n  limit: 1\n  window: 1m\n";
    assertThat(RuleFile.parse(text, "f").rules().rules().get(0).name()).isEqualTo(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"```yaml\n%s```\n", "\n~~~\n%s~~~", "%s```\n\n", "``` yml\n%s"})
  void readsAFileInsideACodeFence(String fenced) {
    assertThat(RuleFile.parse(fenced.formatted(CLEAN), "f")).isEqualTo(RuleFile.parse(CLEAN, "f"));
  }

  @Test
  void aCodeFenceKeepsLineNumbersAndIsNamedIfTextSurroundsIt() {
    assertThatThrownBy(() -> RuleFile.parse("```\n" + CLEAN.replace("5", "x") + "```", "f"))
        .hasMessageStartingWith("f:6: ");
    assertThatThrownBy(() -> RuleFile.parse("Try this:\n```yaml\n" + CLEAN + "```", "f"))
        .hasMessageStartingWith("f:2: this line is a Markdown code fence");
  }

  @Test
  void warnsOfCurlyQuotesThatBecomePartOfAValue() {
    assertThat(parseRule("limit: 1, window: 1m, plan: “pro”").warnings())
        .singleElement()
        .asString()
        .contains("curly quotes");
  }

  @Test
  void aLiteralStarOfApiShieldNeverBecomesAWildcardUnnoticed() {
    String export =
        """
        {"target": "ip", "scope": "endpoint", "identifier": "/kept", "limit": 1, "timeWindow": 60}
        {"target": "ip", "scope": "endpoint", "identifier": "/a/*.pdf", "limit": 1, "timeWindow": 60}
        {"target": "ip", "scope": "endpoint", "identifier": "/b/x%2A", "limit": 1, "timeWindow": 60}
        {"target": "ip", "identifier": "/c*", "limit": 1, "timeWindow": 60}
        """;
    RuleFile imported = RuleFile.importApiShield(export, "f");
    assertThat(imported.rules().rules()).extracting("name").containsExactly("ip-kept");
    assertThat(imported.warnings()).hasSize(3).allMatch(warning -> warning.contains("skipped"));
    assertThat(RuleFile.parse(export, "f").warnings())
        .hasSize(3)
        .allMatch(warning -> warning.contains("is a wildcard here"));
  }
}
