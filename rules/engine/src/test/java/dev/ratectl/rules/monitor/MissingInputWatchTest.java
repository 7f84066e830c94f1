package dev.ratectl.rules.monitor;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.match.RuleMatcher;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.plane.Web2Plane;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.slf4j.event.EventRecordingLogger;
import org.slf4j.event.Level;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.SubstituteLogger;

class MissingInputWatchTest {
  private static final RuleSet BY_KEY =
      EngineFixtures.rules(
          "rules: [{name: key, target: 'header:X-Api-Key', endpoint: /api/**, limit: 9, window: 1m}]");
  private static final Request API = Request.of("192.0.2.1", "/api/items");

  private final MissingInputWatch watch = new MissingInputWatch();
  private long second;

  @Test
  void aHeaderThatNeverArrivesIsWarnedOfOnceAfterAMinute() {
    assertThat(sendEachSecond(60, API)).isEmpty();

    assertThat(sendEachSecond(300, API))
        .containsExactly(
            "The rule \"key\" counts by the header X-Api-Key, but none of 61 requests has had it,"
                + " so the rule has been skipped. If clients send that header, have the proxy pass"
                + " it on.");
    assertThat(watch.isWatching()).isFalse();
  }

  @Test
  void aHeaderThatArrivedOnceOnAnyPathIsOptionalAndIsNoLongerWatched() {
    sendEachSecond(1, Request.of("192.0.2.1", "/").withHeader("x-api-key", "k"));

    assertThat(sendEachSecond(300, API)).isEmpty();
    assertThat(watch.isWatching()).isFalse();
  }

  @Test
  void requestsThatTheRuleIsNotForAreNoReasonToWarn() {
    assertThat(sendEachSecond(300, Request.of("192.0.2.1", "/healthz"))).isEmpty();
    assertThat(watch.isWatching()).isTrue();
  }

  @Test
  void rulesThatNeedNothingAreNotWatched() {
    watch.check(BY_KEY, 0);
    watch.check(RuleSet.of(BY_KEY.get("key").withActive(false)), 0);

    assertThat(watch.isWatching()).isFalse();
  }

  @Test
  void aRunningEnforcerLogsThatNoRequestHasAHost() {
    Queue<SubstituteLoggingEvent> events = new ConcurrentLinkedQueue<>();
    var log = new EventRecordingLogger(new SubstituteLogger("test", events, false), events);
    try (Web2Plane plane = Web2Plane.open(EngineFixtures.settings())) {
      EngineFixtures.sync(
          plane,
          EngineFixtures.rules(
              "rules: [{name: shop, target: ip, host: shop.example, limit: 9, window: 1m}]"));
      Enforcer enforcer = plane.startEnforcer();
      try (var unused = EnforcerStatusLogger.start(enforcer, "shop", log)) {
        for (int i = 0; i < 20; i++) {
          enforcer.decide(API, 1);
        }

        EngineFixtures.eventually()
            .until(() -> events.stream().anyMatch(event -> event.getLevel() == Level.WARN));
      }
    }

    assertThat(events)
        .filteredOn(event -> event.getLevel() == Level.WARN)
        .singleElement()
        .extracting(event -> event.getArguments().get(0))
        .asString()
        .startsWith("The rule \"shop\" needs the request's host, but none of 20 requests");
  }

  private List<String> sendEachSecond(int seconds, Request request) {
    RuleMatcher matcher = new RuleMatcher(BY_KEY);
    List<String> warnings = new ArrayList<>(watch.check(BY_KEY, SECONDS.toNanos(second)));
    for (int i = 0; i < seconds; i++) {
      assertThat(matcher.match(watch.observe(request))).isEqualTo(matcher.match(request));
      warnings.addAll(watch.check(BY_KEY, SECONDS.toNanos(++second)));
    }
    return warnings;
  }
}
