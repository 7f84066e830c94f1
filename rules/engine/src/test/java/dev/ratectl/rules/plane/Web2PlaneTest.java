package dev.ratectl.rules.plane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.enforce.Trial;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import dev.ratectl.servers.Ports;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Web2PlaneTest {
  @AutoClose private final TestStores stores = new TestStores();

  @Test
  void healthNamesEachStoreAndItsVersion() {
    Health health = stores.plane.health();

    assertThat(health.redis().detail()).matches("Redis [0-9.]+, standalone");
    assertThat(health.mongo().detail()).matches("MongoDB [0-9.]+");
  }

  @Test
  void unreachableStoresAreNamedWithoutTheirPasswords() {
    String hostAndPort = "127.0.0.1:" + Ports.free();
    PlaneSettings unreachable =
        EngineFixtures.settings(
            "redis://ana:hunter2@" + hostAndPort,
            "mongodb://ana:hunter2@" + hostAndPort + "/db",
            "default");

    Health health = stores.open(unreachable).health();

    assertThat(List.of(health.redis(), health.mongo()))
        .noneMatch(StoreHealth::reachable)
        .allSatisfy(store -> assertThat(store.detail()).contains(hostAndPort, "cannot be reached"));
    assertThat(health + " " + unreachable).doesNotContain("hunter2");
  }

  @Test
  void unresponsiveStoresFailAtTheTimeout() {
    stores.redisProxy.freeze();
    stores.mongoProxy.freeze();

    Health health = stores.open(stores.proxied().withTimeout(Duration.ofMillis(300))).health();

    assertThat(List.of(health.redis(), health.mongo())).noneMatch(StoreHealth::reachable);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "127.0.0.1:1",
        "http://ana:hunter2@127.0.0.1:1",
        "redis://ana:hunter2 x@127.0.0.1:1",
        "redis://ana:hunter2/x@127.0.0.1:1",
        "redis://ana:hunter2#x@127.0.0.1:1",
        "redis://ana:hunter2?x@127.0.0.1:1",
        "redis://127.0.0.1:port",
        "redis://127.0.0.1:99999",
        "rediss://127.0.0.1:1?cacert=no-such-file",
        "mongodb://ana:hunter2/x@127.0.0.1:1",
        "mongodb://ana:hunter2?x@127.0.0.1:1",
        "mongodb://127.0.0.1:port",
        "mongodb://127.0.0.1:1/?w=0"
      })
  void aMalformedUriIsBadInputAndIsNotRepeated(String uri) {
    Web2Plane plane = stores.open(PlaneSettings.of(uri, uri));

    for (Runnable use : List.<Runnable>of(plane.revisions()::current, plane.incidents()::state)) {
      assertThatThrownBy(use::run)
          .satisfies(EngineFixtures.failure(RulesException.Kind.BAD_INPUT, "bad_input"))
          .hasNoCause()
          .hasMessageNotContaining("hunter2");
    }
    assertThat(plane.health().toString()).doesNotContain("hunter2");
  }

  @Test
  void anEnforcerDoesNotStartWithoutARedisUri() {
    assertThatThrownBy(stores.open(PlaneSettings.of(null, null))::startEnforcer)
        .hasMessageContaining("No Redis is set");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a:b", "{a}", "*", "a b"})
  void aNamespaceThatCouldClashIsRefused(String namespace) {
    assertThatThrownBy(() -> stores.settings.withNamespace(namespace))
        .hasMessageContaining("cannot be a namespace");
  }

  @Test
  void aTrialLeavesNothingBehind() {
    try (Trial trial =
        stores.plane.callers().trial(Quota.of(Algorithm.TOKEN_BUCKET, 1, new Window(3600)))) {
      assertThat(List.of(trial.spend(), trial.spend()))
          .map(Verdict::allowed)
          .containsExactly(true, false);
      assertThat(trial.bytes()).isPositive();
    }

    assertThat(EngineFixtures.keys(stores.redis, stores.settings.namespace())).isEmpty();
  }
}
