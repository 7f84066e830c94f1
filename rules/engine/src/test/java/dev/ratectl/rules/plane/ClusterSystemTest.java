package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Request;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterSystemTest {
  private final List<LocalServer> nodes = InstalledRedis.cluster();

  @AfterEach
  void stop() {
    nodes.forEach(LocalServer::kill);
  }

  @Test
  void everythingWorksFromAListOfNodesWhoseFirstIsDown() {
    String uri = "redis://127.0.0.1:" + Ports.free() + ",127.0.0.1:" + nodes.get(4).port();

    assertThat(RedisFeatureCheck.runAgainst(uri)).endsWith("cluster");
  }

  @ParameterizedTest
  @ValueSource(strings = {"docs/stores.md", "shell/src/test/releases/1.0.0/redis-acl.txt"})
  void theCurrentAndTheReleasedAclAreEnough(String file) throws IOException {
    String command =
        SecuredRedisSystemTest.aclIn(file)
            + " +cluster|nodes +cluster|myid +client|setname +info +asking";
    nodes.forEach(node -> InstalledRedis.redisCli(node.port(), command));

    RedisFeatureCheck.runAgainst("redis://ratectl:p%40ss@127.0.0.1:" + nodes.get(0).port());

    assertThat(nodes)
        .allSatisfy(node -> assertThat(InstalledRedis.redisCli(node.port(), "acl log")).isBlank());
  }

  @Test
  void withThePrimaryThatTheUriNamesKilledUnderLoadDecisionsResumeAndKeepTheUsage() {
    PlaneSettings settings =
        EngineFixtures.settings(
            nodes.get(0).uri(), SharedServers.mongoUri(), EngineFixtures.namespace());
    try (Web2Plane plane = Web2Plane.open(settings.withDecisionTimeout(Duration.ofSeconds(1)))) {
      sync(plane, perHour(1_000_000));
      Enforcer enforcer = plane.startEnforcer();
      List<Request> spent =
          IntStream.range(0, 40).mapToObj(i -> Request.of("192.0.2." + i, "/")).toList();
      spent.forEach(request -> plane.callers().check(request, 1_000_000));
      InstalledRedis.awaitReplicaCatchUp(nodes.get(0));
      try (BackgroundDecisionLoad load = new BackgroundDecisionLoad(enforcer)) {
        load.awaitDecisionsByRedis();

        nodes.get(0).kill();

        eventually().until(() -> spent.stream().anyMatch(r -> enforcer.decide(r, 2).degraded()));
        load.awaitDecisionsByRedis();
      }

      assertThat(spent).noneMatch(request -> plane.callers().check(request, 1).allowed());
      sync(plane, perHour(7));
      eventually().until(() -> enforcer.revision().number() == 2);
    }
  }

  @Test
  void aPrimaryThatHangsIsReplacedWhileTheOthersKeepDeciding() {
    PlaneSettings settings =
        EngineFixtures.settings(
                nodes.get(0).uri(), SharedServers.mongoUri(), EngineFixtures.namespace())
            .withTimeout(Duration.ofSeconds(10));
    try (Web2Plane plane = Web2Plane.open(settings.withDecisionTimeout(Duration.ofMillis(500)))) {
      sync(plane, perHour(1_000_000));
      Enforcer enforcer = plane.startEnforcer();
      try (BackgroundDecisionLoad load = new BackgroundDecisionLoad(enforcer)) {
        load.awaitDecisionsByRedis();

        InstalledRedis.run(List.of("kill", "-STOP", Long.toString(nodes.get(1).pid())));

        assertThat(
                EngineFixtures.runConcurrently(
                    40, i -> enforcer.decide(Request.of("192.0.2." + i, "/"), 1).degraded()))
            .contains(true, false);
        load.awaitDecisionsByRedis();
      }
    }
  }
}
