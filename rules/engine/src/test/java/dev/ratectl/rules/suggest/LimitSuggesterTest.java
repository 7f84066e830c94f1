package dev.ratectl.rules.suggest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.replay.LogReplay;
import dev.ratectl.rules.replay.ReplayResult;
import dev.ratectl.rules.suggest.LimitSuggestion.Basis;
import dev.ratectl.rules.suggest.RulePeaks.CallerMeters;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LimitSuggesterTest {
  private static final RuleSet EVERY_KIND =
      rules(
          """
          allow: [198.18.0.3]
          deny: [198.18.0.4]
          rules:
            - { name: fixed, target: ip, endpoint: /a, limit: 1, window: 2s, also: [9/10s] }
            - { name: sliding, target: ip, endpoint: /b, limit: 900, window: 3s, algorithm: sliding_window }
            - { name: bucket, target: ip, endpoint: /c, limit: 2, window: 2s, algorithm: token_bucket }
            - { name: burst, target: ip, endpoint: /d, limit: 9, window: 5s, algorithm: token_bucket, burst: 2 }
            - { name: trial, target: ip, limit: 1, window: 1s, shadow: true }
            - { name: address, layer: address, target: ip, limit: 1, window: 4s }
            - { name: ceiling, layer: site, target: all, limit: 1, window: 1s }
            - { name: health, endpoint: /e, exempt: true }
            - { name: disabled, target: ip, endpoint: /f, limit: 1, window: 1s, active: false }
            - { name: unused, target: ip, endpoint: /z, limit: 3, window: 1s }
          """);

  @Test
  void whatEachRuleWouldDenyIsWhatAReplayOfTheSavedFileDenies() {
    Random random = new Random(18);
    for (String percentile : List.of("20", "50", "75", "90")) {
      TestLog log = randomLog(random, 12);

      SuggestionResult result = suggest(log, EVERY_KIND, percentile);

      RuleSet saved = rules(EvidenceFile.ofNewLimits(result));
      ReplayResult replay = LogReplay.run(log.open(), saved, null, 100, read -> {});
      assertThat(saved).isEqualTo(result.rules());
      assertThat(replay.denied()).isPositive();
      assertThat(result.suggestions())
          .hasSize(8)
          .allSatisfy(
              each ->
                  assertThat(each.wouldDeny().requests())
                      .as("%s at %s", each.rule().name(), percentile)
                      .isEqualTo(replay.rules().get(each.rule().name()).denied()));
    }
  }

  @Test
  void theDeniedCallersAreThoseOfAReplayAndThoseAboveThePercentile() {
    TestLog log = new TestLog();
    for (int caller = 1; caller <= 20; caller++) {
      log.repeat(caller, 0, caller, "GET /");
    }

    SuggestionResult result = suggest(log, RuleSet.EMPTY, "90");

    RuleSuggestion fallback = result.suggestions().get(0);
    Window minute = new Window(60);
    assertThat(fallback.mainLimit())
        .isEqualTo(
            new LimitSuggestion(
                new Limit(5, minute), new Limit(18, minute), Basis.PERCENTILE, 18, 10, 20, 20));
    ReplayResult replay = LogReplay.run(log.open(), result.rules(), null, 100, read -> {});
    assertThat(fallback.wouldDeny())
        .isEqualTo(new RuleSuggestion.Denials(2, 3, replay.mostDenied()));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void rulesThatCountNothingAreLeftAsTheyAre() {
    SuggestionResult result = suggest(randomLog(new Random(1), 12), EVERY_KIND, "99");

    assertThat(result.unmatched()).containsExactly("unused");
    for (String name : List.of("unused", "health", "disabled")) {
      assertThat(result.rules().get(name)).isEqualTo(EVERY_KIND.get(name));
    }
    assertThat(result.rules().get("burst").quota().limit().capacity()).isEqualTo(2);
    assertThat(result.rules().allow()).isEqualTo(EVERY_KIND.allow());
  }

  @Test
  void aLimitInAlsoHasItsOwnPeaks() {
    TestLog log = new TestLog().repeat(2, 0, 1, "GET /a").repeat(3, 5000, 1, "GET /a");

    Quota suggested = suggest(log, EVERY_KIND, "99").rules().get("fixed").quota();

    assertThat(suggested.limits()).hasToString("[3 per 2s, 5 per 10s]");
  }

  @Test
  void aRuleWithTooFewCallersIsNamed() {
    SuggestionResult result = suggest(new TestLog().add(0, 1, "GET /d"), EVERY_KIND, "99.9");

    assertThat(result.warnings())
        .filteredOn(warning -> warning.contains("too few callers for p99.9"))
        .singleElement()
        .asString()
        .contains("it needs 1000", "\"burst\" has 1")
        .doesNotContain("ceiling");
  }

  @Test
  void aBucketsPeakIsWhatTheCallerSentInOneWindowWhateverItsBurst() {
    RuleSet buckets =
        rules(
            """
            rules:
              - { name: small, target: ip, endpoint: /a, limit: 99, window: 1s, algorithm: token_bucket, burst: 2 }
              - { name: large, target: ip, endpoint: /b, limit: 99, window: 1m, algorithm: token_bucket, burst: 50 }
            """);
    TestLog log = new TestLog();
    for (int second = 0; second < 30; second++) {
      log.repeat(5, second * 1000L, 1, "GET /a").add(second * 1000L, 1, "GET /b");
    }

    SuggestionResult result = suggest(log, buckets, "100");

    assertThat(result.suggestions())
        .extracting(each -> each.mainLimit().suggested().toString())
        .containsExactly("5 per 1s, burst 2", "30 per 1m, burst 50");
    assertThat(result.warnings())
        .filteredOn(warning -> warning.contains("burst"))
        .singleElement()
        .asString()
        .contains("\"small\" would deny callers whose peak is within its limit");
  }

  @Test
  void aLimitThatAllCallersShareGetsAWarning() {
    assertThat(suggest(new TestLog().add(0, 1, "GET /a"), EVERY_KIND, "99").warnings())
        .filteredOn(warning -> warning.contains("no room for growth"))
        .singleElement()
        .asString()
        .contains("\"ceiling\"");
  }

  @Test
  void aFractionGivenForAPercentileGetsAWarning() {
    assertThat(suggest(new TestLog().add(0, 1, "GET /"), RuleSet.EMPTY, "0.99").warnings())
        .anyMatch(warning -> warning.contains("out of 100"));
  }

  @Test
  void littleMemoryKeepsThePeaksExactAndWarnsAboutTheDenials() {
    TestLog log = randomLog(new Random(2), 60);
    Percentile median = Percentile.parse("50");

    SuggestionResult cramped =
        new LimitSuggester(EVERY_KIND, median, LimitPolicy.PERCENTILE, 8000)
            .read(log.open(), 3, read -> {});

    SuggestionResult roomy = suggest(log, EVERY_KIND, "50");
    assertThat(cramped.suggestions())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("wouldDeny")
        .isEqualTo(roomy.suggestions());
    assertThat(cramped.warnings()).anyMatch(warning -> warning.contains("undercounted"));
    assertThat(roomy.warnings()).noneMatch(warning -> warning.contains("undercounted"));
  }

  @Test
  void callersThatCannotBeDeniedNeedNoMemoryInTheReplay() {
    TestLog log = new TestLog();
    for (int caller = 0; caller < 500; caller++) {
      log.repeat(caller % 100 == 0 ? 9 : 2, 0, caller, "GET /");
    }

    SuggestionResult result =
        new LimitSuggester(RuleSet.EMPTY, Percentile.P99, LimitPolicy.PERCENTILE, 8000)
            .read(log.open(), 3, read -> {});

    assertThat(result.warnings()).isEmpty();
    assertThat(result.suggestions().get(0).wouldDeny().requests()).isEqualTo(5 * 7);
  }

  @Test
  void aDenialInAnotherLayerCanShiftAFixedWindowOverItsPeak() {
    RuleSet layers =
        rules(
            """
    fallback: { limit: 1, window: 10s }
    rules: [{ name: form, layer: form, target: ip, endpoint: /form, limit: 1, window: 1h }]
    """);
    TestLog log =
        new TestLog().add(0, 1, "GET /form").add(0, 2, "GET /form").add(0, 3, "GET /form");
    log.add(20_000, 1, "GET /form").add(29_000, 1, "GET /").repeat(2, 30_000, 1, "GET /");
    log.add(30_000, 4, "GET /").add(30_000, 4, "GET /");

    SuggestionResult result = suggest(log, layers, "66");

    RuleSuggestion fallback = result.suggestions().get(1);
    assertThat(fallback.mainLimit().suggested().count()).isEqualTo(fallback.mainLimit().max());
    assertThat(fallback.wouldDeny().requests()).isEqualTo(1);
  }

  @Test
  void aPeakAboveWhatAFileAllowsIsLoweredToThat() {
    Window year = new Window(Window.MAX_SECONDS);
    for (Algorithm algorithm : Algorithm.values()) {
      Quota quota = Quota.of(algorithm, 1, year);
      RulePeaks peaks = new RulePeaks(new CountingRule("busy", quota, false, false));
      CallerMeters caller = new CallerMeters(quota);
      for (int i = 0; i < 300_000; i++) {
        caller.add(0);
      }
      peaks.add(caller);

      List<LimitSuggestion> limits = peaks.suggest(Percentile.P99, LimitPolicy.PERCENTILE);

      long count = limits.get(0).suggested().count();
      assertThat(Quota.of(algorithm, count, year).limit()).isEqualTo(limits.get(0).suggested());
      assertThatThrownBy(() -> Quota.of(algorithm, count + 1, year))
          .hasMessageContaining(String.valueOf(count));
      assertThat(peaks.warnings(limits, 1)).singleElement().asString().contains("needs 300000 per");
    }
  }

  private static TestLog randomLog(Random random, int callers) {
    TestLog log = new TestLog();
    long millis = 0;
    for (int i = 0; i < 600; i++) {
      millis += 20L * random.nextInt(4);
      int caller = random.nextInt(1 + random.nextInt(callers));
      log.add(millis, caller, "GET /" + (char) ('a' + random.nextInt(6)));
    }
    return log;
  }

  private static SuggestionResult suggest(TestLog log, RuleSet rules, String percentile) {
    return LimitSuggester.run(log.open(), rules, Percentile.parse(percentile), 100, read -> {});
  }

  private static RuleSet rules(String yaml) {
    return RuleFile.parse(yaml, "rules.yaml").rules();
  }
}
