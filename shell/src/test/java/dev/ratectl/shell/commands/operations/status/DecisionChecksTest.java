package dev.ratectl.shell.commands.operations.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecisionChecksTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private final String namespace = UUID.randomUUID().toString();
  @TempDir Path home;
  @TempDir Path data;

  @Test
  void aRefusedDecisionFailsDoctorAndIsAWarningAfterTheRepair() {
    try (LocalServer redis = LocalRedis.start(data, Ports.free());
        Web2Plane application = open(redis)) {
      Enforcer enforcer = application.startEnforcer();
      assertThat(doctor(redis).exits(0).out()).containsPattern("ok +Decisions");

      new RedisConsole(redis.uri()).run("CONFIG SET maxmemory 1");
      enforcer.decide(Request.of("192.0.2.1", "/"), 1);
      Cli.Run refused = doctor(redis).exits(1);
      assertThat(refused.out()).containsPattern("fail +Decisions .*OOM").contains("maxmemory");
      assertThat(refused.err()).contains("Fix the failed checks: decisions.");

      new RedisConsole(redis.uri()).run("CONFIG SET maxmemory 0");
      await().atMost(TIMEOUT).until(() -> !application.callers().checkScript().recent().isEmpty());
      assertThat(doctor(redis).exits(0).out()).containsPattern("warn +Decisions .* ago.*OOM");
    }
  }

  @Test
  void doctorSaysThatRedisIsShardedBehindOneAddress() {
    int port =
        IntStream.generate(Ports::free)
            .filter(free -> Ports.areFree(free + 10_000, 1))
            .findFirst()
            .orElseThrow();
    try (LocalServer redis =
        LocalRedis.start(data, port, "--cluster-enabled", "yes", "--rename-command", "HELLO", "")) {
      new RedisConsole(redis.uri())
          .run(
              IntStream.range(0, 16_384)
                  .mapToObj(String::valueOf)
                  .collect(Collectors.joining(" ", "CLUSTER ADDSLOTS ", "")));
      await()
          .atMost(TIMEOUT)
          .until(
              () -> new RedisConsole(redis.uri()).run("CLUSTER INFO"),
              info -> info.contains("state:ok"));

      assertThat(doctor(redis).exits(0).out())
          .containsPattern("ok +Redis .*sharded behind one address")
          .containsPattern("ok +Decisions");
    }
  }

  private Web2Plane open(LocalServer redis) {
    return Web2Plane.open(
        PlaneSettings.of(redis.uri(), SharedServers.mongoUri())
            .withNamespace(namespace)
            .withTimeout(TIMEOUT)
            .withDecisionTimeout(TIMEOUT));
  }

  private Cli.Run doctor(LocalServer redis) {
    return Cli.in(home)
        .with("RATECTL_NAMESPACE", namespace)
        .run("doctor --timeout 60s --redis", redis.uri(), "--mongo", SharedServers.mongoUri());
  }
}
