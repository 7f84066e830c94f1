package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.applyAction;
import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static dev.ratectl.rules.plane.TestStores.REQUEST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests failures that affect a whole Redis server, so each test starts its own. */
class RedisServerFailuresTest {
  private final int port = Ports.free();
  @TempDir private Path folder;
  private LocalServer server;
  @AutoClose private RedisLink redis;
  @AutoClose private Web2Plane plane;
  private String namespace;

  @BeforeEach
  void start() {
    server = LocalRedis.start(folder, port);
    namespace = EngineFixtures.namespace();
    redis = new RedisLink(server.uri(), EngineFixtures.TIMEOUT);
    plane =
        Web2Plane.open(EngineFixtures.settings(server.uri(), SharedServers.mongoUri(), namespace));
    sync(plane, perHour(1_000_000));
  }

  @AfterEach
  void stop() {
    server.kill();
  }

  @Test
  void afterFlushAllTheRulesBlocksAndPauseComeBackWithNoOperator() {
    applyAction(plane, Action.pause());
    applyAction(plane, Action.block(Subject.user("mallory"), null));
    Enforcer enforcer = plane.startEnforcer();

    redis.write(session -> session.commands().flushall());

    try (Web2Plane redisAlone =
        Web2Plane.open(EngineFixtures.settings(server.uri(), null, namespace))) {
      eventually()
          .failFast(() -> !enforcer.status().paused())
          .ignoreExceptions()
          .untilAsserted(
              () -> {
                assertThat(redisAlone.revisions().published().rules())
                    .isEqualTo(perHour(1_000_000));
                assertThat(redisAlone.incidents().state().pause()).isPresent();
                assertThat(redisAlone.incidents().state().blocks()).hasSize(1);
              });
    }
  }

  @Test
  void decisionsContinueThroughARestartUnderLoad() {
    Enforcer enforcer = plane.startEnforcer();
    try (BackgroundDecisionLoad load = new BackgroundDecisionLoad(enforcer)) {
      load.awaitDecisionsByRedis();
      server.kill();
      eventually().until(() -> enforcer.decide(REQUEST, 1).degraded());

      server = LocalRedis.start(folder, port);

      load.awaitDecisionsByRedis();
    }
  }

  @Test
  void aFullRedisRefusesToCountAndStillTakesAPauseAndNewRules() {
    Enforcer enforcer = plane.startEnforcer();
    redis.write(session -> session.commands().configSet("maxmemory", "1"));

    assertThat(enforcer.decide(REQUEST, 1).degraded()).isTrue();
    assertThatThrownBy(() -> plane.callers().check(REQUEST, 1))
        .hasMessageContainingAll("maxmemory", "Nothing was spent");
    sync(plane, perHour(1));
    applyAction(plane, Action.pause());

    eventually().until(() -> enforcer.status().paused() && enforcer.revision().number() == 2);
  }

  @Test
  void aChangeIsAnnouncedToASubscriberAgainAfterItsConnectionIsKilled() {
    plane.startEnforcer();
    String channel = new Keys(namespace).changes();
    Callable<Boolean> subscribed =
        () -> redis.read(session -> session.commands().pubsubNumsub(channel)).get(channel) == 1;
    eventually().until(subscribed);

    redis.write(
        session -> session.commands().clientKill(io.lettuce.core.KillArgs.Builder.typePubsub()));

    eventually().until(subscribed);
  }
}
