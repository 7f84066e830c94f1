package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.rules;
import static dev.ratectl.rules.EngineFixtures.sync;
import static dev.ratectl.rules.plane.TestStores.REQUEST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.counter.DeadlineTimer;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.monitor.MeteredEnforcer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AsyncDecisionsTest {
  private static final String REFUSED_WITHOUT_REDIS =
      "rules: [{name: all, target: ip, limit: 100000, window: 1h, on_failure: deny}]";

  @AutoClose private final TestStores stores = new TestStores();
  private final Web2Plane plane = stores.plane;

  @Test
  void blockingAndAsynchronousCallersTogetherGetExactlyTheLimitAndAreAllCounted() {
    sync(plane, perHour(200));
    Enforcer enforcer = plane.startEnforcer();

    List<Decision> decisions =
        EngineFixtures.runConcurrently(
                8,
                i ->
                    i % 2 == 0
                        ? start(enforcer, 50).stream().map(CompletableFuture::join).toList()
                        : Stream.generate(() -> enforcer.decide(REQUEST, 1)).limit(50).toList())
            .stream()
            .flatMap(List::stream)
            .toList();
    enforcer.close();

    assertThat(decisions.stream().filter(Decision::allowed))
        .map(decision -> decision.allowance().remaining())
        .containsExactlyInAnyOrderElementsOf(LongStream.range(0, 200).boxed().toList());
    assertThat(plane.statistics().violations(Duration.ofHours(1), 9).ip()).containsValue(200L);
  }

  @Test
  void layersAndShadowRulesAreReported() {
    sync(
        plane,
        rules(
            """
            rules:
              - {name: address, target: ip, limit: 5, window: 1h}
              - {name: site, layer: site, target: all, limit: 3, window: 1h}
              - {name: trial, target: ip, limit: 1, window: 1h, shadow: true}
            """));

    List<CompletableFuture<Decision>> decisions = start(plane.startEnforcer(), 4);

    assertThat(decisions.stream().map(CompletableFuture::join))
        .map(d -> d.outcome() + " " + d.rule() + d.otherLayers() + d.shadows().get(0).allowed())
        .containsExactly(
            "allowed site[address]true",
            "allowed site[address]false",
            "allowed site[address]false",
            "limited site[]false");
  }

  @Test
  void aBadCostFailsTheStage() {
    assertThat(plane.startEnforcer().decideAsync(REQUEST, 0))
        .failsWithin(Duration.ZERO)
        .withThrowableThat()
        .havingCause()
        .withMessageContaining("below 1");
  }

  @Test
  void aSilentRedisTimesOutAndOpensTheBreaker() {
    Enforcer enforcer = proxiedEnforcer(Duration.ofMillis(100));
    stores.redisProxy.freeze();

    // An open breaker is the only way for a stage to be complete on return.
    eventually()
        .until(
            () -> {
              CompletableFuture<Decision> decision = start(enforcer, 1).get(0);
              boolean immediate = decision.isDone();
              assertThat(decision.join().outcome()).isEqualTo(Outcome.STORE_UNAVAILABLE);
              return immediate;
            });

    stores.redisProxy.restore();
    eventually().until(() -> start(enforcer, 1).get(0).join().allowed());
  }

  @Test
  void theCallerDoesNotWaitForAConnection() {
    Enforcer enforcer = proxiedEnforcer(EngineFixtures.TIMEOUT);
    stores.redisProxy.cut();
    eventually().until(() -> !enforcer.status().redisReachable());
    stores.redisProxy.freeze();
    long connections = stores.redisProxy.connections();
    eventually().until(() -> stores.redisProxy.connections() > connections);

    CompletableFuture<Decision> decision = start(enforcer, 1).get(0);

    assertThat(decision).isNotDone();
    stores.redisProxy.cut();
    assertThat(decision.join().outcome()).isEqualTo(Outcome.STORE_UNAVAILABLE);
  }

  @Test
  void pastTheBoundOnFailureDecidesAtOnceUntilPlacesAreFree() {
    Enforcer enforcer = proxiedEnforcer(EngineFixtures.TIMEOUT);
    stores.redisProxy.freeze();
    List<CompletableFuture<Decision>> waiting = start(enforcer, DeadlineTimer.MAX_WAITING);

    assertThat(start(enforcer, 1).get(0))
        .isCompletedWithValueMatching(d -> d.outcome() == Outcome.STORE_UNAVAILABLE);
    assertThat(waiting).noneMatch(CompletableFuture::isDone);

    stores.redisProxy.restore();
    waiting.forEach(CompletableFuture::join);
    eventually().until(() -> start(enforcer, 1).get(0).join().allowed());
  }

  @Test
  void aCancelledStageStillSpendsAndIsCounted() {
    Enforcer enforcer = proxiedEnforcer(EngineFixtures.TIMEOUT);
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    MeteredEnforcer metered = new MeteredEnforcer(enforcer, registry);
    stores.redisProxy.delay(Duration.ofMillis(200));

    enforcer.decideAsync(REQUEST, 1).toCompletableFuture().cancel(true);
    metered.decideAsync(REQUEST, 1).toCompletableFuture().cancel(true);

    eventually().until(() -> registry.get("ratectl.decision.duration").timer().count() == 1);
    eventually()
        .until(
            () ->
                plane.statistics().traffic(Duration.ofHours(1)).points().stream()
                        .mapToLong(point -> point.total().allowed())
                        .sum()
                    == 2);
  }

  @Test
  void aCallbackThatWronglyBlocksOnAnotherDecisionDoesNotHangForever() {
    Enforcer enforcer = proxiedEnforcer(Duration.ofMillis(100));
    stores.redisProxy.freeze();

    Decision nested =
        start(enforcer, 1).get(0).thenApply(first -> enforcer.decide(REQUEST, 1)).join();

    assertThat(nested.outcome()).isEqualTo(Outcome.STORE_UNAVAILABLE);
  }

  @Test
  void closingThePlaneCompletesTheWaitingStages() {
    sync(plane, rules(REFUSED_WITHOUT_REDIS));
    Web2Plane leaving = stores.open(stores.proxied());
    Enforcer enforcer = leaving.startEnforcer();
    stores.redisProxy.freeze();
    List<CompletableFuture<Decision>> waiting = start(enforcer, 20);

    leaving.close();

    assertThat(waiting)
        .allSatisfy(stage -> assertThat(stage).succeedsWithin(Duration.ofSeconds(30)));
    assertThat(start(enforcer, 1).get(0).join().degraded()).isTrue();
  }

  private Enforcer proxiedEnforcer(Duration decisionTimeout) {
    sync(plane, rules(REFUSED_WITHOUT_REDIS));
    return stores.open(stores.proxied().withDecisionTimeout(decisionTimeout)).startEnforcer();
  }

  private static List<CompletableFuture<Decision>> start(Enforcer enforcer, int decisions) {
    return Stream.generate(() -> enforcer.decideAsync(REQUEST, 1).toCompletableFuture())
        .limit(decisions)
        .toList();
  }
}
