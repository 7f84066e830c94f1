package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.rules;
import static dev.ratectl.rules.EngineFixtures.sync;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.http.RateLimitResponse;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.monitor.MeteredEnforcer;
import dev.ratectl.rules.stats.SpentQuotaReader;
import dev.ratectl.rules.stats.Traffic;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An enforcer with layers, on one Redis. */
class LayersTest {
  private static final String RULES =
      """
      rules:
        - {name: health, endpoint: /healthz, exempt: true}
        - {name: address, target: ip, limit: 2, window: 1h}
        - {name: site, layer: site, target: all, limit: 3, window: 1d, algorithm: token_bucket}
        - {name: key, layer: key, target: 'header:X-Key', endpoint: /key, limit: 9, window: 1h}
        - {name: strict, layer: key, target: ip, endpoint: /strict, limit: 9, window: 1h, on_failure: deny}
        - {name: open, layer: key, target: ip, endpoint: /open, limit: 1, window: 1h, on_failure: allow}
        - {name: trial, target: ip, endpoint: /trial, limit: 3, window: 1h, shadow: true}
      """;

  @AutoClose private final TestStores stores = new TestStores();
  private final Web2Plane plane = stores.plane;

  @BeforeEach
  void syncRules() {
    sync(plane, rules(RULES));
  }

  @Test
  void theAnswerDescribesTheDenyingRuleOrElseTheTightestAndAPreviewAgrees() {
    List<String> answers =
        Stream.of(1, 1, 1, 2, 2, 1)
            .map(
                caller -> {
                  Decision preview = plane.callers().preview(from(caller, "/"), 1);
                  Decision decision = plane.callers().check(from(caller, "/"), 1);
                  assertThat(preview.outcome()).isEqualTo(decision.outcome());
                  return describe(decision);
                })
            .toList();

    assertThat(answers)
        .containsExactly(
            "allowed address 1",
            "allowed address 0",
            "limited address 0",
            "allowed site 0",
            "limited site 0",
            "limited site 0");
    assertThat(RateLimitResponse.of(plane.callers().check(from(2, "/"), 1)).headers())
        .containsEntry("RateLimit-Policy", "\"site\";q=3;w=86400")
        .containsKey("Retry-After");
  }

  @Test
  void aShadowRuleCountsWhateverTheLayersDecide() {
    Enforcer enforcer = plane.startEnforcer();

    assertThat(Stream.generate(() -> enforcer.decide(from(1, "/trial"), 1)).limit(4))
        .map(decision -> decision.allowed() + " " + decision.shadows().get(0).allowed())
        .containsExactly("true true", "true true", "false true", "false false");
  }

  @Test
  void aFullCeilingDeniesEveryCallerWithoutRedisButACostThatCanNeverFitSaysSo() {
    Enforcer enforcer = plane.startEnforcer();
    enforcer.decide(from(1, "/"), 2);
    enforcer.decide(from(2, "/"), 1);
    enforcer.decide(from(3, "/"), 2);

    // Redis would now allow these, as nothing has announced that the counter is gone.
    stores.redis.write(
        session -> session.commands().del(stores.keys.counter("all", "callers", "site", "t")));

    assertThat(describe(enforcer.decide(from(4, "/"), 2))).isEqualTo("limited site 0");
    assertThat(describe(enforcer.decide(from(4, "/open"), 2))).isEqualTo("cost_too_high open 1");
  }

  @Test
  void withoutRedisEachLayerFollowsItsOwnOnFailureAndADenialSpendsNothingLocally() {
    Enforcer enforcer = stores.open(stores.proxied()).startEnforcer();
    stores.redisProxy.cut();
    eventually().until(() -> !enforcer.status().redisReachable());

    Decision refused = enforcer.decide(from(1, "/strict"), 1);
    List<Decision> decisions =
        Stream.of(1, 1, 1, 2, 2).map(caller -> enforcer.decide(from(caller, "/open"), 1)).toList();

    assertThat(refused.outcome()).isEqualTo(Outcome.STORE_UNAVAILABLE);
    assertThat(refused.rule()).isEqualTo("strict");
    assertThat(decisions)
        .allMatch(Decision::degraded)
        .map(LayersTest::describe)
        .containsExactly(
            "allowed address 1",
            "allowed address 0",
            "limited address 0",
            "allowed site 0",
            "limited site 0");
  }

  @Test
  void statisticsAndMetricsCountARequestOnceAndForEachRuleThatItPassed() {
    var spent = new SpentQuotaReader(stores.redis, stores.keys, InstantSource.system());
    spent.read();
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    try (Enforcer enforcer = plane.startEnforcer()) {
      MeteredEnforcer metered = new MeteredEnforcer(enforcer, registry);
      Stream.of(1, 1, 1, 2, 2).forEach(caller -> metered.decide(from(caller, "/"), 1));
      metered.decide(from(1, "/healthz"), 1);
      metered.decide(from(3, "/key").withHeader("X-Key", "a").withHeader("X-Key", "b"), 1);
    }

    List<Traffic.Point> points = plane.statistics().traffic(Duration.ofHours(1)).points();
    assertThat(sum(points.stream().map(Traffic.Point::total))).isEqualTo("4/3");
    assertThat(Stream.of("address", "site", "health", "key"))
        .map(
            rule ->
                sum(
                    points.stream()
                        .map(point -> point.rules().getOrDefault(rule, new Traffic.Counts(0, 0)))))
        .containsExactly("3/1", "3/1", "1/0", "0/1");
    assertThat(plane.statistics().violations(Duration.ofHours(1), 9).ip())
        .as("a full ceiling makes nobody an offender")
        .containsOnlyKeys("192.0.2.1");
    assertThat(spent.read().stream().mapToLong(SpentQuotaReader.Batch::requests).sum())
        .isEqualTo(3);
    assertThat(counters(registry, "ratectl.decisions"))
        .containsExactlyInAnyOrder(
            "address allowed 2",
            "address limited 1",
            "site allowed 1",
            "site limited 1",
            "health exempt 1",
            "key repeated_header 1");
    assertThat(counters(registry, "ratectl.layer.decisions"))
        .containsExactlyInAnyOrder("site allowed 2", "address allowed 1");
  }

  private static Stream<String> counters(SimpleMeterRegistry registry, String name) {
    return registry.get(name).counters().stream()
        .map(
            c ->
                c.getId().getTag("rule")
                    + " "
                    + c.getId().getTag("outcome")
                    + " "
                    + (long) c.count());
  }

  private static String sum(Stream<Traffic.Counts> counts) {
    List<Traffic.Counts> all = counts.toList();
    return all.stream().mapToLong(Traffic.Counts::allowed).sum()
        + "/"
        + all.stream().mapToLong(Traffic.Counts::denied).sum();
  }

  private static String describe(Decision decision) {
    return decision.outcome() + " " + decision.rule() + " " + decision.report().remaining();
  }

  private static Request from(int caller, String path) {
    return Request.of("192.0.2." + caller, path);
  }
}
