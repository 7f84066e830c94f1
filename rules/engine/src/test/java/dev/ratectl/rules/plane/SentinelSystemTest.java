package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.Outcome;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SentinelSystemTest {
  private final LocalServer primary = InstalledRedis.single("--repl-diskless-sync-delay", "0");
  private final LocalServer replica =
      InstalledRedis.single("--replicaof", Ports.LOOPBACK, Integer.toString(primary.port()));
  private final int port = Ports.free();
  private Process sentinel;

  @BeforeEach
  void watch(@TempDir Path folder) throws IOException {
    InstalledRedis.awaitReplication(replica);
    Path settings =
        Files.writeString(
            folder.resolve("sentinel.conf"),
            """
            bind 127.0.0.1
            port %s
            sentinel monitor limits 127.0.0.1 %s 1
            sentinel down-after-milliseconds limits 2000
            sentinel failover-timeout limits 10000
            """
                .formatted(port, primary.port()));
    sentinel =
        new ProcessBuilder("redis-server", settings.toString(), "--sentinel")
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    eventually()
        .untilAsserted(
            () ->
                assertThat(InstalledRedis.redisCli(port, "sentinel replicas limits"))
                    .contains("master-link-status\nok"));
  }

  @AfterEach
  void stop() {
    sentinel.destroyForcibly().onExit().join();
    primary.kill();
    replica.kill();
  }

  @Test
  void aPlainUriOfASentinelLeadsToItsPrimary() {
    assertThat(RedisFeatureCheck.runAgainst("redis://127.0.0.1:" + port))
        .endsWith("through Sentinel");
  }

  @Test
  void sentinelCanHaveALoginOfItsOwn() {
    InstalledRedis.redisCli(primary.port(), "acl setuser app on >primary ~* &* +@all");
    InstalledRedis.redisCli(port, "acl setuser watcher on >other &* +@all");
    InstalledRedis.redisCli(port, "acl setuser default >p@ss&+");
    String uri = "valkey-sentinel://app:primary@127.0.0.1:" + port;

    try (Web2Plane plane = RedisFeatureCheck.open(uri + "#limits")) {
      assertThat(plane.health().redis().detail()).contains("?sentinelPassword=");
    }
    try (Web2Plane plane =
        RedisFeatureCheck.open(uri + "?sentinelUsername=watcher&sentinelPassword=other#limits")) {
      assertThat(plane.health().redis().detail()).endsWith("through Sentinel");
    }
    assertThat(RedisFeatureCheck.runAgainst(uri + "?sentinelPassword=p%40ss%26+#limits"))
        .endsWith("through Sentinel");
  }

  @Test
  void decisionsFollowAFailoverUnderLoad() {
    try (Web2Plane plane =
        RedisFeatureCheck.open("redis-sentinel://127.0.0.1:" + port + "#limits")) {
      sync(plane, perHour(1_000_000));
      Enforcer enforcer = plane.startEnforcer();
      plane.callers().check(TestStores.REQUEST, 1_000_000);
      InstalledRedis.awaitReplicaCatchUp(primary);
      try (BackgroundDecisionLoad load = new BackgroundDecisionLoad(enforcer)) {
        load.awaitDecisionsByRedis();

        primary.kill();

        load.awaitDecisionsByRedis();
      }
      assertThat(plane.callers().check(TestStores.REQUEST, 1).outcome()).isEqualTo(Outcome.LIMITED);
    }
  }
}
