package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.rules;
import static dev.ratectl.rules.EngineFixtures.sync;
import static dev.ratectl.rules.plane.TestStores.REQUEST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.revision.Drift;
import dev.ratectl.rules.stats.Traffic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class EnforcerTest {
  @AutoClose private final TestStores stores = new TestStores();
  private final Web2Plane plane = stores.plane;

  @Test
  void withNoRulesTheDefaultFallbackApplies() {
    Enforcer enforcer = plane.startEnforcer();

    assertThat(enforcer.status()).isEqualTo(new Enforcer.Status(true, 0, false, true, null));
    assertThat(countAllowed(9, enforcer, REQUEST)).isEqualTo(5);
  }

  @Test
  void twoProcessesUnderLoadAllowExactlyTheLimitBetweenThem() {
    sync(plane, perHour(200));
    List<Enforcer> both =
        List.of(plane.startEnforcer(), stores.open(stores.settings).startEnforcer());

    List<Long> allowed =
        EngineFixtures.runConcurrently(64, i -> countAllowed(10, both.get(i % 2), REQUEST));

    assertThat(allowed.stream().mapToLong(Long::longValue).sum()).isEqualTo(200);
  }

  @Test
  void everySpellingOfAnAddressOrAPathUsesOneCounter() {
    sync(
        plane, rules("rules: [{name: login, target: ip, endpoint: /login, limit: 1, window: 1h}]"));
    Enforcer enforcer = plane.startEnforcer();
    Predicate<String> fromAddress = ip -> enforcer.decide(Request.of(ip, "/login"), 1).allowed();

    assertThat(
            Stream.of(
                    "::ffff:1.2.3.4",
                    "::ffff:102:304",
                    "1.2.3.4",
                    "::ffff:5.6.7.8",
                    "2001:db8::1",
                    "2001:db8::2:3",
                    "2001:db8:0:1::1")
                .filter(fromAddress))
        .containsExactly("::ffff:1.2.3.4", "::ffff:5.6.7.8", "2001:db8::1", "2001:db8:0:1::1");
    assertThat(List.of("/login/", "//login", "/LOGIN", "/%6Cogin", "/x/../login", "/login;a=1"))
        .noneMatch(path -> enforcer.decide(Request.of("1.2.3.4", path), 1).allowed());
  }

  @Test
  void aShadowRuleIsReportedAndCountedAndNeverDenies() {
    sync(plane, rules("rules: [{name: trial, target: ip, limit: 1, window: 1h, shadow: true}]"));
    Enforcer enforcer = plane.startEnforcer();
    enforcer.decide(REQUEST, 1);

    Decision second = enforcer.decide(REQUEST, 1);
    enforcer.close();

    assertThat(second.allowed()).isTrue();
    assertThat(second.rule()).isEqualTo("fallback");
    assertThat(second.shadows()).containsExactly(new Decision.Shadow("trial", false));
    List<Traffic.Point> points = plane.statistics().traffic(Duration.ofHours(1)).points();
    assertThat(points.stream().mapToLong(point -> point.total().allowed()).sum()).isEqualTo(2);
    assertThat(points).anyMatch(point -> point.rules().containsKey("trial (shadow)"));
    assertThat(plane.statistics().violations(Duration.ofHours(1), 9).ip()).isEmpty();
  }

  @Test
  void theListsDecideBeforeAnyCounter() {
    sync(plane, rules("allow: [192.0.2.0/24]\ndeny: [192.0.2.9]\nrules: []"));
    Enforcer enforcer = plane.startEnforcer();

    assertThat(countAllowed(9, enforcer, REQUEST)).isEqualTo(9);
    assertThat(enforcer.decide(Request.of("192.0.2.9", "/"), 1).outcome())
        .isEqualTo(Outcome.DENY_LISTED);
  }

  @Test
  void aNewLimitAndThenANewAlgorithmReachARunningEnforcer() {
    sync(plane, perHour(2));
    Enforcer enforcer = stores.open(stores.settings).startEnforcer();
    assertThat(countAllowed(9, enforcer, REQUEST)).isEqualTo(2);

    sync(plane, perHour(5));
    eventually().until(() -> enforcer.revision().number() == 2);
    assertThat(countAllowed(9, enforcer, REQUEST)).isEqualTo(3);

    sync(
        plane,
        rules("rules: [{name: all, target: ip, limit: 4, window: 1h, algorithm: sliding_window}]"));
    eventually().until(() -> enforcer.revision().number() == 3);
    assertThat(countAllowed(9, enforcer, REQUEST)).isEqualTo(4);
  }

  @Test
  void aFloodOfDenialsIsAnsweredInTheProcessAndStillCounted() {
    sync(plane, perHour(1));
    Enforcer enforcer = stores.open(stores.proxied()).startEnforcer();
    long before = stores.redisProxy.sends();

    assertThat(countAllowed(5_001, enforcer, REQUEST)).isEqualTo(1);

    assertThat(stores.redisProxy.sends() - before).isLessThan(1_000);
    eventually()
        .untilAsserted(
            () ->
                assertThat(plane.statistics().violations(Duration.ofHours(1), 9).ip())
                    .isEqualTo(Map.of("192.0.2.1", 5_000L)));
  }

  @Test
  void anEnforcerThatIsClosedByAnInterruptStillWritesItsCounts() {
    sync(plane, perHour(1));
    Web2Plane leaving = stores.open(stores.settings);
    countAllowed(3, leaving.startEnforcer(), REQUEST);

    Thread.currentThread().interrupt();
    leaving.close();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(plane.statistics().violations(Duration.ofHours(1), 9).ip()).containsValue(2L);
  }

  @Test
  void aResetByAnotherProcessEndsACachedDenial() {
    sync(plane, perHour(1));
    Enforcer enforcer = stores.open(stores.settings).startEnforcer();
    assertThat(countAllowed(3, enforcer, REQUEST)).isEqualTo(1);

    assertThat(plane.callers().resetEverywhere(REQUEST.caller(64))).isTrue();

    eventually().until(() -> enforcer.decide(REQUEST, 1).allowed());
  }

  @Test
  void aDeniedLargeCostDoesNotHoldBackASmallOne() {
    sync(plane, perHour(5));
    Enforcer enforcer = plane.startEnforcer();

    assertThat(
            LongStream.of(3, 3, 6, 2, 1).mapToObj(cost -> enforcer.decide(REQUEST, cost).outcome()))
        .containsExactly(
            Outcome.ALLOWED,
            Outcome.LIMITED,
            Outcome.COST_TOO_HIGH,
            Outcome.ALLOWED,
            Outcome.LIMITED);
  }

  @Test
  void waitingTheRetryTimeOfACachedDenialIsEnough() throws InterruptedException {
    sync(
        plane,
        rules("rules: [{name: all, target: ip, limit: 2, window: 1, algorithm: token_bucket}]"));
    Enforcer enforcer = plane.startEnforcer();
    Decision denial =
        Stream.generate(() -> enforcer.decide(REQUEST, 1))
            .filter(decision -> !decision.allowed())
            .skip(1)
            .findFirst()
            .orElseThrow();
    assertThat(denial.retryAfterSeconds()).isEqualTo(1);

    Thread.sleep(denial.retryAfter().toMillis() + 1);

    assertThat(enforcer.decide(REQUEST, 1).allowed()).isTrue();
  }

  @Test
  void eachRuleUsesItsFailureModeWhileRedisHangsAndNothingIsSpentLater() {
    sync(
        plane,
        rules(
            """
            rules:
              - {name: local, target: ip, endpoint: /local, limit: 2, window: 1h}
              - {name: open, target: ip, endpoint: /open, limit: 2, window: 1h, on_failure: allow}
              - {name: shut, target: ip, endpoint: /shut, limit: 2, window: 1h, on_failure: deny}
            """));
    Request local = Request.of("192.0.2.1", "/local");
    Enforcer enforcer =
        stores.open(stores.proxied().withDecisionTimeout(Duration.ofMillis(200))).startEnforcer();
    stores.redisProxy.freeze();

    assertThat(countAllowed(5, enforcer, local)).isEqualTo(2);
    assertThat(countAllowed(5, enforcer, Request.of("192.0.2.1", "/open"))).isEqualTo(5);
    Decision shut = enforcer.decide(Request.of("192.0.2.1", "/shut"), 1);
    assertThat(shut.outcome()).isEqualTo(Outcome.STORE_UNAVAILABLE);
    assertThat(shut.degraded()).isTrue();

    stores.redisProxy.restore();
    eventually().until(() -> !enforcer.decide(REQUEST, 1).degraded());
    assertThat(plane.callers().preview(local, 1).allowance().remaining()).isEqualTo(2);
  }

  @Test
  void withMongoUnreachableANewEnforcerWorksAndObeysAPause() {
    sync(plane, perHour(2));
    stores.mongoProxy.cut();
    Web2Plane cutOff = stores.open(stores.proxied());
    Enforcer enforcer = cutOff.startEnforcer();
    assertThat(countAllowed(9, enforcer, REQUEST)).isEqualTo(2);

    applyAction(cutOff, Action.pause());

    eventually().until(() -> enforcer.decide(REQUEST, 1).outcome() == Outcome.PAUSED);
    stores.mongoProxy.restore();
    eventually()
        .until(
            () ->
                stores.inMongo("ratectl_incidents", c -> c.countDocuments(stores.inNamespace()))
                    == 1);
  }

  @Test
  void withRedisUnreachableANewEnforcerTakesRulesAndBlocksFromMongo() {
    sync(plane, perHour(2));
    applyAction(plane, Action.block(Subject.user("mallory"), null));
    stores.redisProxy.cut();

    Enforcer enforcer = stores.open(stores.proxied()).startEnforcer();

    assertThat(enforcer.status().redisReachable()).isFalse();
    assertThat(countAllowed(9, enforcer, REQUEST)).isEqualTo(2);
    assertThat(enforcer.decide(REQUEST.withUser("mallory", null), 1).outcome())
        .isEqualTo(Outcome.BLOCKED);
  }

  @Test
  void aRedisThatRevertsToAnOldRevisionIsIgnoredAndRepaired() {
    sync(plane, perHour(1));
    Map<String, String> snapshot =
        stores.redis.read(s -> s.commands().hgetall(stores.keys.rules()));
    sync(plane, perHour(2));
    Enforcer enforcer = stores.open(stores.settings).startEnforcer();

    stores.redis.write(session -> session.commands().hset(stores.keys.rules(), snapshot));

    eventually()
        .failFast(() -> enforcer.revision().number() != 2)
        .until(() -> plane.revisions().published().number() == 2);
  }

  @Test
  void afterMongoIsRestoredAndRedisEmptiedEveryoneFollowsMongo() {
    sync(plane, perHour(1));
    sync(plane, perHour(2));
    Enforcer enforcer = stores.open(stores.settings).startEnforcer();
    stores.inMongo(
        "ratectl_revisions", all -> all.deleteMany(stores.inNamespace().append("number", 2)));

    stores.emptyRedis();

    eventually().until(() -> enforcer.revision().number() == 1);
    assertThat(plane.revisions().drift().kind()).isEqualTo(Drift.Kind.NONE);
  }

  private static long countAllowed(int requests, Enforcer enforcer, Request request) {
    return IntStream.range(0, requests).filter(i -> enforcer.decide(request, 1).allowed()).count();
  }
}
