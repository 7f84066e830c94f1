package dev.ratectl.rules.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RuleValidationTest {
  @Test
  void everyProblemIsReportedAtOnceWithItsLine() {
    String text =
        """
        allow: [10.0.0.300]
        rules:
          - name: login
            target: ip
            limt: 5
            window: 1m
          - name: first
            target: user
            limit: 0
            window: 1m
            Window: 2m
          - { name: second, target: user, limit: 1, window: 1m, algorithm: slidng_window }
          - { name: login, target: ip, endpoint: /x, limit: 1, window: 1m }
        """;

    assertThat(problems(text))
        .satisfiesExactly(
            line -> assertThat(line).startsWith("f:1: \"allow\": \"10.0.0.300\" is not an address"),
            line ->
                assertThat(line)
                    .isEqualTo(
                        "f:5: rule \"login\" has the unknown key \"limt\". Did you mean \"limit\"?"),
            line -> assertThat(line).startsWith("f:9: rule \"first\": a limit of 0 is below 1"),
            line -> assertThat(line).startsWith("f:11:").contains("twice, first on line 10"),
            line -> assertThat(line).startsWith("f:12:").contains("mean \"sliding_window\"?"),
            line -> assertThat(line).startsWith("f:12: rules \"first\" and \"second\" could tie"),
            line -> assertThat(line).startsWith("f:13: two rules are named").endsWith("line 3."));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "# nothing\n", "---\n", "{}", "[]", "null", "rules:", "deny: []", "hello"})
  void aFileWithNoListOfRulesIsNeverTakenAsDeleteEverything(String text) {
    assertThat(problems(text)).singleElement().asString().contains("no list of \"rules\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          limit: 0x10, window: 1m                             | not a whole number
          limit: 1.000, window: 1m                            | not a whole number
          limit: 99999999999999999999, window: 1m             | not a whole number
          limit: 1, limit: 1, window: 1m                      | twice
          limit: [1], window: 1m                              | takes plain values
          limit: 1                                            | has no "window"
          limit: 1, window: 367d                              | 1s to 366d
          limit: 1, window: 0                                 | 1s to 366d
          limit: 1, window: 1500ms                            | whole number of seconds
          limit: 1, window: 1m, timeWindow: 30                | disagree
          limit: 9007199254741, window: 1s                    | The maximum is 9007199254740
          limit: 1, window: 366d, burst: 300000, algorithm: token_bucket | a burst of 300000
          limit: 100001, window: 1m, algorithm: sliding_window | above 100000
          limit: 1, window: 1m, algorithm: sliding_window, also: 100001/1d | above 100000
          limit: 1, window: 1m, burst: 1                      | use token_bucket
          limit: 1, window: 1m, also: [5/1h, 6/60m]           | two limits with the window 1h
          limit: 1, window: 1m, also: [{limit: 5}]            | "also" of rule "a" has no "window"
          limit: 1, window: 1m, methods: [PSOT]               | Did you mean "POST"?
          limit: 1, window: 1m, methods: [ALL]                | leave "methods" out
          limit: 1, window: 1m, methods: []                   | is empty
          limit: 1, window: 1m, endpoint: ""                  | empty value
          limit: 1, window: 1m, endpoint: api/login           | Did you mean "/api/login"?
          limit: 1, window: 1m, endpoint: /a/**/b             | before its end
          limit: 1, window: 1m, endpoint: /a/**.png           | inside a segment
          limit: 1, window: 1m, endpoint: "/a?b=1"            | has a query
          limit: 1, window: 1m, scope: endpoint               | there is no path
          limit: 1, window: 1m, scope: global, identifier: /a | there is a path
          limit: 1, window: 1m, active: maybe                 | neither true nor false
          limit: 1, window: 1m, plan: "a\\eb"                 | visible characters
          """)
  void aBadValueIsOneProblemThatNamesTheCause(String fields, String cause) {
    assertThat(problems("rules:\n- {name: a, target: ip, " + fields + "}"))
        .singleElement()
        .asString()
        .startsWith("f:2: ")
        .contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          endpoint: /a/b            | endpoint: /A//%62/    | true
          methods: [GET, PUT]       | methods: [put]        | true
          plan: pro                 | plan: pro             | true
          methods: [GET]            | methods: [PUT]        | false
          methods: [GET]            | active: true          | false
          plan: pro                 | plan: free            | false
          endpoint: /               | active: true          | false
          endpoint: /a/*            | endpoint: /*/b        | false
          endpoint: /a%2Fb          | endpoint: /a/b        | false
          active: false             | active: true          | false
          shadow: true              | shadow: true          | false
          """)
  void rulesAreRefusedExactlyWhenTheyCouldTie(String one, String other, boolean tie) {
    String rule = "\n- {name: %s, target: ip, limit: 1, window: 1, %s}";
    String text = "rules:" + rule.formatted("a", one) + rule.formatted("b", other);

    if (tie) {
      assertThat(problems(text)).singleElement().asString().contains("could tie");
    } else {
      assertThatNoException().isThrownBy(() -> RuleFile.parse(text, "f"));
    }
  }

  @Test
  void aSyntaxErrorNamesItsLineAndItsLanguage() {
    assertThat(problems("rules:\n  - name: a\n\tlimit: 1").get(0))
        .startsWith("f:3: this is not valid YAML");
    assertThat(problems("{\"rules\": [\n{\"name\": \"a\"}\n").get(0))
        .startsWith("f:3: this is not valid JSON");
    assertThat(problems("rules: []\n---\nrules: []").get(0)).startsWith("f:3: a second document");
  }

  @Test
  void anOversizedFileIsRejectedWithTheLimitThatItExceeds() {
    StringBuilder laughs = new StringBuilder("a0: &a0 [x, x]\n");
    for (int i = 1; i < 60; i++) {
      laughs.append("a%s: &a%s [*a%s, *a%s]\n".formatted(i, i, i - 1, i - 1));
    }

    assertThat(problems(laughs.toString()).get(0)).contains("with aliases expanded");
    assertThat(problems("rules: &r [*r]").get(0)).contains("no anchor before it");
    assertThat(problems("[".repeat(1_000_000)).get(0)).contains("nesting is deeper");
    assertThat(problems("rules: " + "{a: ".repeat(100_000)).get(0)).contains("nesting is deeper");
    assertThat(problems("rules: " + "x".repeat(5_000_000)).get(0)).contains("longer than 4096");
    assertThat(problems("[" + "{},".repeat(20_001) + "]").get(0)).contains("more than 20000 rules");
    assertThat(problems("rules: [" + "1,".repeat(5000) + "]")).hasSize(1001);
  }

  @Test
  void aBlockThatMayHaveBeenMeantAsOneAddressIsTakenWithAWarning() {
    RuleFile file = RuleFile.parse("allow: [10.1.2.3/8, 192.0.2.0/24, 192.0.3.1]\nrules: []", "f");

    assertThat(file.rules().allow().get(0)).hasToString("10.0.0.0/8");
    assertThat(file.warnings())
        .singleElement()
        .asString()
        .contains("f:1:", "covers all of 10.0.0.0/8");
  }

  @Test
  void damageAnywhereInAFileIsAProblemAndNeverACrash() {
    Random random = new Random(3);
    String yaml = RuleFileTest.EVERY_KEY;
    String json = StoredRuleSetCodec.write(RuleFile.parse(yaml, "f").rules());
    String noise = "{}[]:,&*!|>'\"%@`#-?\\\n\t 0x\7";
    for (int i = 0; i < 2000; i++) {
      StringBuilder damaged = new StringBuilder(i % 2 == 0 ? yaml : json);
      for (int edit = 0; edit < 2; edit++) {
        int at = random.nextInt(damaged.length());
        char c = noise.charAt(random.nextInt(noise.length()));
        damaged.replace(at, at + random.nextInt(3), String.valueOf(c));
      }
      try {
        RuleFile.parse(damaged.toString(), "f");
      } catch (InvalidRules e) {
        assertThat(e.getMessage().lines()).allMatch(line -> line.matches("f:[1-9]\\d*: .+"));
      }
    }
  }

  private static List<String> problems(String text) {
    return catchThrowableOfType(InvalidRules.class, () -> RuleFile.parse(text, "f"))
        .getMessage()
        .lines()
        .toList();
  }
}
