package dev.ratectl.rules.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.PathPattern;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Target;
import dev.ratectl.rules.model.Window;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RuleFileTest {
  static final String EVERY_KEY =
      """
      version: 1
      fallback: { limit: 7, window: 90, algorithm: token_bucket, burst: 2, on_failure: allow }
      allow: [10.0.0.0/8, "2001:db8::/32"]
      deny: [192.0.2.1]
      ipv6_prefix: 56
      rules:
        - name: api
          target: user
          endpoint: /api/*/Items/**
          methods: [PUT, GET]
          plan: pro
          algorithm: token_bucket
          limit: 600
          window: 1h30m
          burst: 50
          also: [{ limit: 9000, window: 1d, burst: 99 }, 20/1s]
          on_failure: deny
          active: false
          shadow: true
      """;

  private static final Quota TEN_PER_MINUTE = Quota.of(Algorithm.FIXED_WINDOW, 10, new Window(60));

  @Test
  void everyKeyIsReadIntoTheModel() {
    Quota fallback =
        new Quota(
            Algorithm.TOKEN_BUCKET, new Limit(7, new Window(90), 2), List.of(), OnFailure.ALLOW);
    Quota quota =
        new Quota(
            Algorithm.TOKEN_BUCKET,
            new Limit(600, new Window(5400), 50),
            List.of(new Limit(20, new Window(1)), new Limit(9000, new Window(86_400), 99)),
            OnFailure.DENY);
    PathPattern endpoint = PathPattern.parse("/api/*/Items/**");
    Rule rule =
        new Rule("api", Target.USER, endpoint, List.of("GET", "PUT"), "pro", quota, false, true);
    List<Cidr> allow = List.of(Cidr.parse("10.0.0.0/8"), Cidr.parse("2001:db8::/32"));

    assertThat(read(EVERY_KEY))
        .isEqualTo(
            new RuleSet(fallback, allow, List.of(Cidr.parse("192.0.2.1")), 56, List.of(rule)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rules: [{name: a, target: ip, limit: 10, window: 1m}]",
        "RULES: [{Name: a, TARGET: IP, Limit: '10', window: '60', algorithm: Fixed-Window}]",
        "rules: [{name: a, target: ip, limit: 010, window: 060, onFailure: LOCAL, active: Yes}]",
        "---\n{rules: [{name: a, target: ip, limit: 10, window: 1m, plan: ~}]}\n---\n",
        "{rules: [{name: a, target: ip, limit: 10, window: 1m}], allow: }",
        "fallback: &f {limit: 5, window: 1m, algorithm: sliding_window}\n"
            + "rules: [{<<: *f, name: a, target: ip, limit: 10, algorithm: fixed_window}]",
        "rules: [{name: a, target: ip, scope: global, identifier: '*', limit: 10, timeWindow: 60}]",
        "// tabs\n{\t\"rules\": [{\"name\":\"a\",\"target\":\"ip\",\"limit\":10.0,\"window\":60},]}"
      })
  void theSpellingChangesNothing(String text) {
    assertThat(read(text)).isEqualTo(RuleSet.of(Rule.of("a", Target.IP, null, TEN_PER_MINUTE)));
  }

  @Test
  void anAccentIsTheSameNameHoweverItIsStored() {
    assertThat(read(EVERY_KEY.replace("name: api", "name: cafe\u0301")).find("café")).isPresent();
  }

  @Test
  void ipv6NeedsNoQuotes() {
    RuleSet rules = read("allow: [::1, ::ffff:1.2.3.4, 2001:db8::/32]\ndeny:\n- ::/0\nrules: []");

    assertThat(rules.allow()).hasToString("[1.2.3.4, ::1, 2001:db8::/32]");
    assertThat(rules.deny()).hasToString("[::/0]");
  }

  @Test
  void aRouteParameterIsAllowedWithAWarning() {
    String text = "rules:\n- {name: a, target: ip, endpoint: '/users/:id', limit: 1, window: 1}";

    assertThat(RuleFile.parse(text, "f").warnings())
        .containsExactly(
            "f:2: rule \"a\": \":id\" is matched literally. To match any segment, write *.");
  }

  @Test
  void whatIsWrittenReadsBackUnchanged() {
    for (RuleSet rules : List.of(read(EVERY_KEY), RuleSet.EMPTY)) {
      assertThat(read(RuleFile.write(rules))).isEqualTo(rules);
      assertThat(StoredRuleSetCodec.read(StoredRuleSetCodec.write(rules))).isEqualTo(rules);
      assertThat(read(StoredRuleSetCodec.write(rules))).isEqualTo(rules);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "No",
        "~",
        "007",
        "a: b # c",
        "*x",
        "- [a], {b}",
        "\"it's\" \\",
        "café 😀",
        "<<",
        "a\uFFFFb",
        "1m"
      })
  void aNameThatYamlWouldMisreadSurvivesToo(String name) {
    RuleSet rules = RuleSet.of(Rule.of(name, Target.IP, "/a,b/{c}:", TEN_PER_MINUTE));

    assertThat(read(RuleFile.write(rules))).isEqualTo(rules);
    assertThat(StoredRuleSetCodec.read(StoredRuleSetCodec.write(rules))).isEqualTo(rules);
  }

  @Test
  void theMaximumNumberOfRulesRoundTripsAsAFileAndAsStoredText() {
    RuleSet rules = many("");

    assertThat(read(RuleFile.write(rules)).equals(rules)).isTrue();
    assertThat(StoredRuleSetCodec.read(StoredRuleSetCodec.write(rules)).equals(rules)).isTrue();
  }

  @Test
  void aSetThatNoFileCouldHoldIsNotStored() {
    assertThatThrownBy(() -> StoredRuleSetCodec.write(many("x".repeat(500))))
        .hasMessageContaining("larger than 10 MB");
  }

  @Test
  void aStoredSetOfANewerVersionIsAFailureAndNotBadInput() {
    assertThatThrownBy(() -> StoredRuleSetCodec.read("{\"version\":3,\"novelty\":1,\"rules\":[]}"))
        .hasMessageContaining("version is 3")
        .hasFieldOrPropertyWithValue("kind", RulesException.Kind.FAILED);
  }

  private static RuleSet many(String padding) {
    return RuleSet.EMPTY.withRules(
        IntStream.range(0, RuleSet.MAX_RULES)
            .mapToObj(i -> Rule.of("r" + i, Target.IP, "/api/" + padding + i, TEN_PER_MINUTE))
            .toList());
  }

  private static RuleSet read(String text) {
    return RuleFile.parse(text, "f").rules();
  }
}
