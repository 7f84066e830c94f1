package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.admin;
import static dev.ratectl.gateway.GatewayFixture.check;
import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Redis answers the gateway's polls, but not its decisions. */
class FailingDecisionsTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);
  private static final String RULES = "rules: [{name: all, target: ip, limit: 9999, window: 1h}]";
  private static final String FAILING = "Decisions are failing";

  @Test
  void aFullRedisShowsInTheMetricsAndOnTheDashboardUntilItDecidesAgain(@TempDir Path data) {
    try (LocalServer redis = LocalRedis.start(data, Ports.free());
        GatewayFixture fixture = new GatewayFixture()) {
      Gateway gateway = start(fixture, redis.uri(), TIMEOUT);
      assertThat(metrics(gateway))
          .contains("ratectl_script_errors_total{kind=\"out_of_memory\"} 0.0");
      assertThat(overview(gateway)).doesNotContain("Errors from Redis");

      new RedisConsole(redis.uri()).run("CONFIG SET maxmemory 1");
      checkFourTimes(gateway);
      eventually().until(() -> metrics(gateway).contains("ratectl_redis_up 0.0"));
      assertThat(metrics(gateway))
          .contains("ratectl_script_errors_total{kind=\"out_of_memory\"} 4.0");
      assertThat(overview(gateway)).contains(FAILING, "OOM", "Raise its maxmemory");

      new RedisConsole(redis.uri()).run("CONFIG SET maxmemory 0");
      checkUntil(gateway, "ratectl_redis_up 1.0");
      assertThat(overview(gateway)).contains("Errors from Redis", "OOM").doesNotContain(FAILING);
    }
  }

  @Test
  void aRedisThatIsTooFarForDecisionsIsNotUp() {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri());
        GatewayFixture fixture = new GatewayFixture()) {
      Gateway gateway = start(fixture, redis.uri(), Duration.ofMillis(20));

      redis.delay(Duration.ofMillis(50));
      checkUntil(gateway, "ratectl_redis_up 0.0");

      assertThat(overview(gateway)).contains(FAILING, "decision timeout");
    }
  }

  @Test
  void checksThatWaitForAHangingRedisHoldUpNoOtherConnection() throws IOException {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri());
        GatewayFixture fixture = new GatewayFixture();
        SlowClients waiting = new SlowClients()) {
      PlaneSettings settings =
          fixture
              .sync("allow: [192.0.2.9]\n" + RULES)
              .settings(redis.uri(), SharedServers.mongoUri())
              .withDecisionTimeout(TIMEOUT);
      Gateway gateway = fixture.start(settings, UnaryOperator.identity());
      checkFourTimes(gateway);

      redis.freeze();
      waiting.connect(gateway.url(), 250, "GET /v1/ext-authz HTTP/1.1\r\nHost: g\r\n\r\n");

      assertThat(check(gateway, "'ip':'192.0.2.9'").body()).contains("allow_listed");
      assertThat(waiting.readAny()).isEmpty();
      redis.cut();
      eventually().until(() -> waiting.readAny().startsWith("HTTP/1.1 200"));
    }
  }

  @Test
  void aPasswordThatRedisEchoesIsNotOnTheDashboard(@TempDir Path data) {
    try (LocalServer redis = LocalRedis.start(data, Ports.free(), "--rename-command", "AUTH", "");
        GatewayFixture fixture = new GatewayFixture()) {
      Gateway gateway = start(fixture, "redis://:sesame@127.0.0.1:" + redis.port(), TIMEOUT);

      checkFourTimes(gateway);

      assertThat(overview(gateway))
          .contains("Errors from Redis", "unknown command", "***")
          .doesNotContain("sesame");
    }
  }

  private static Gateway start(GatewayFixture fixture, String redis, Duration decisionTimeout) {
    PlaneSettings settings =
        fixture
            .sync(RULES)
            .settings(redis, SharedServers.mongoUri())
            .withDecisionTimeout(decisionTimeout);
    return fixture.start(settings, UnaryOperator.identity());
  }

  private static void checkFourTimes(Gateway gateway) {
    for (int i = 0; i < 4; i++) {
      check(gateway, "'ip':'192.0.2.1'");
    }
  }

  private static void checkUntil(Gateway gateway, String metric) {
    eventually()
        .untilAsserted(
            () -> {
              check(gateway, "'ip':'192.0.2.1'");
              assertThat(metrics(gateway)).contains(metric);
            });
  }

  private static String metrics(Gateway gateway) {
    return admin(gateway).get("/metrics").body();
  }

  /** A long range is cached, and the errors must not be cached with it. */
  private static String overview(Gateway gateway) {
    return GatewayFixture.signedIn(gateway).get("/?range=24h").body();
  }
}
