package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static dev.ratectl.rules.plane.TestStores.REQUEST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.rules.enforce.WhenUnloaded;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.LiveIncidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.monitor.StatusSummary;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An enforcer that restarts while one store or both are down. */
class SavedStateSystemTest {
  private static final Duration OUTAGE_TIMEOUT = Duration.ofMillis(400);

  private final TestStores stores = new TestStores();
  @TempDir Path folder;

  @BeforeEach
  void syncRules() {
    sync(stores.plane, perHour(100));
  }

  @AfterEach
  void close() {
    stores.close();
  }

  @Test
  void theRulesAndBlocksSurviveAndWhatChangedMeanwhileAppliesWhenMongoAloneReturns() {
    applyAction(stores.plane, Action.block(Subject.user("bot"), null));
    runAndStop();
    applyAction(stores.plane, Action.unblock(Subject.user("bot")));
    sync(stores.plane, perHour(7));
    stores.redisProxy.cut();
    stores.mongoProxy.cut();

    Enforcer restarted = restart(stores.proxied().withWhenUnloaded(WhenUnloaded.DENY));

    assertThat(restarted.decide(REQUEST.withUser("bot", null), 1).outcome())
        .isEqualTo(Outcome.BLOCKED);
    assertThat(restarted.decide(REQUEST, 1).report().limit()).isEqualTo(100);
    assertThat(StatusSummary.decidedBy(restarted.status())).isEqualTo("saved_state");

    stores.mongoProxy.restore();
    eventually().until(() -> restarted.status().savedAt() == null);
    assertThat(restarted.decide(REQUEST.withUser("bot", null), 1).report().limit()).isEqualTo(7);
  }

  @Test
  void redisAloneReplacesTheSavedStateAndTheNewStateIsSaved() {
    applyAction(stores.plane, Action.pause());
    runAndStop();
    applyAction(stores.plane, Action.resume());
    stores.mongoProxy.cut();

    try (Enforcer restarted = restart(stores.proxied())) {
      eventually().until(() -> restarted.status().savedAt() == null);
      assertThat(restarted.status().paused()).isFalse();
    }

    stores.redisProxy.cut();
    assertThat(restart(stores.proxied()).decide(REQUEST, 1).outcome()).isEqualTo(Outcome.ALLOWED);
  }

  @Test
  void anEmptyRedisNeitherLiftsThePauseNorIsRefilledWhileMongoIsDownButAResumeWorks() {
    applyAction(stores.plane, Action.pause());
    runAndStop();
    stores.emptyRedis();
    stores.mongoProxy.cut();

    Enforcer restarted = restart(stores.proxied());

    eventually().until(() -> restarted.status().redisReachable());
    assertThat(restarted.decide(REQUEST, 1).outcome()).isEqualTo(Outcome.PAUSED);
    assertThat(restarted.revision().number()).isEqualTo(1);
    assertThat(EngineFixtures.keys(stores.redis, stores.settings.namespace()))
        .doesNotContain(stores.keys.rules(), stores.keys.incidents());

    applyAction(stores.open(stores.proxied().withTimeout(Duration.ofSeconds(1))), Action.resume());
    eventually().until(() -> !restarted.status().paused());
  }

  @Test
  void aPauseThatOnlyRedisHadIsNotLiftedByMongoAlone() {
    runAndStop();
    stores.mongoProxy.cut();
    applyAction(stores.open(stores.proxied().withTimeout(Duration.ofSeconds(1))), Action.pause());
    try (Enforcer sawThePause = restart(stores.proxied())) {
      eventually().until(() -> sawThePause.status().paused());
    }
    stores.mongoProxy.restore();
    stores.redisProxy.cut();

    Enforcer restarted = start(stores.proxied());

    assertThat(restarted.decide(REQUEST, 1).outcome()).isEqualTo(Outcome.PAUSED);
  }

  @Test
  void storesThatWereBothWipedStayEmptyAndTheSavedStateIsReplaced() {
    applyAction(stores.plane, Action.pause());
    runAndStop();
    stores.emptyRedis();
    stores.inMongo("ratectl_incidents", log -> log.deleteMany(stores.inNamespace()));
    stores.inMongo("ratectl_revisions", log -> log.deleteMany(stores.inNamespace()));

    try (Enforcer restarted = start(stores.proxied())) {
      eventually()
          .until(
              () -> restarted.status().savedAt() == null && restarted.status().problem() == null);
      assertThat(restarted.status().paused()).isFalse();
      assertThat(restarted.revision().number()).isZero();
      eventually()
          .untilAsserted(
              () ->
                  assertThat(folder.toFile().listFiles())
                      .singleElement()
                      .satisfies(file -> assertThat(file).content().doesNotContain("pause")));
    }
    assertThat(stores.plane.incidents().state().pause()).isEmpty();
    assertThat(stores.plane.revisions().published().number()).isZero();
  }

  @Test
  void withNoMongoSetAnEmptyRedisKeepsTheSavedStateUntilItIsRefilled() {
    PlaneSettings redisOnly =
        PlaneSettings.of(stores.settings.redisUri(), null)
            .withNamespace(stores.settings.namespace());
    applyAction(stores.plane, Action.pause());
    start(redisOnly).close();
    stores.emptyRedis();
    stores.inMongo("ratectl_incidents", log -> log.deleteMany(stores.inNamespace()));

    Enforcer restarted = start(redisOnly);
    assertThat(restarted.status().paused()).isTrue();
    assertThat(restarted.revision().number()).isEqualTo(1);

    sync(stores.plane, perHour(7));
    eventually().until(() -> restarted.status().savedAt() == null);
    assertThat(restarted.status().paused()).isFalse();
  }

  @Test
  @SuppressWarnings("deprecation") // The engine's wiring is deprecated only for applications.
  void aSavedBlockHoldsWhileAnotherProcessRefillsRedisBetweenTwoPolls() {
    applyAction(stores.plane, Action.block(Subject.user("first"), null));
    applyAction(stores.plane, Action.block(Subject.user("second"), null));
    LiveIncidents live = stores.plane.incidents().follow();
    live.startFrom(stores.plane.incidents().state().blocks(), Duration.ZERO);
    stores.emptyRedis();
    var unused = live.poll();

    stores.plane.incidents().repair();
    live.repair();
    assertThat(live.state().blocks()).hasSize(2);

    unused = live.poll();
    assertThat(live.usesSaved()).isFalse();
    assertThat(live.state().blocks()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "FALLBACK, 5, default of 5 requests a minute",
    "ALLOW, 8, allowed without any limit",
    "DENY, 0, every request is refused"
  })
  void withNoSavedStateWhenUnloadedDecidesUntilTheRulesArrive(
      WhenUnloaded mode, int allowed, String words) {
    stores.redisProxy.cut();
    Enforcer enforcer =
        start(
            PlaneSettings.of(stores.redisProxy.uri(), null)
                .withNamespace(stores.settings.namespace())
                .withWhenUnloaded(mode));

    assertThat(IntStream.range(0, 8).filter(i -> enforcer.decide(REQUEST, 1).allowed()))
        .hasSize(allowed);
    assertThat(StatusSummary.of(enforcer.status(), "shop").text()).contains(words);
    assertThat(StatusSummary.decidedBy(enforcer.status())).isEqualTo(mode.toString());
    assertThat(folder).isEmptyDirectory();

    stores.redisProxy.restore();
    eventually().until(() -> enforcer.status().ready());
    assertThat(enforcer.decide(REQUEST, 1).report().limit()).isEqualTo(100);
  }

  private void runAndStop() {
    start(stores.proxied()).close();
  }

  private Enforcer restart(PlaneSettings settings) {
    return start(settings.withTimeout(OUTAGE_TIMEOUT));
  }

  private Enforcer start(PlaneSettings settings) {
    return stores.open(settings.withStateDir(folder)).startEnforcer();
  }
}
