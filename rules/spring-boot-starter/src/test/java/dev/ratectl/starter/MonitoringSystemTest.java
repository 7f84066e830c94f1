package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.UUID;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@ExtendWith(OutputCaptureExtension.class)
class MonitoringSystemTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private final String namespace = "monitored-" + UUID.randomUUID();
  @TempDir Path stateDir;

  @Test
  void theLogTheMetricsAndTheHealthFollowAnApplicationFromItsFirstSyncIntoAnOutage(
      CapturedOutput log) {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri());
        ConfigurableApplicationContext application = run(redis.uri(), "deny")) {
      TestHttp http =
          new TestHttp(application.getEnvironment().getProperty("local.server.port", int.class));

      assertThat(log).containsPattern("Redis at \\S+, taken from spring.data.redis");
      eventually()
          .untilAsserted(
              () -> assertThat(log).containsPattern("WARN .*No rule set .*" + namespace));
      assertThat(healthDetails(http).get("summary").asString()).contains("No rule set");
      assertThat(http.get("/").statusCode()).isEqualTo(503);

      sync("rules: [{name: all, target: ip, limit: 1, window: 1h}]");
      eventually().untilAsserted(() -> assertThat(log).contains("Revision 1 is in effect."));
      assertThat(http.get("/").statusCode()).isEqualTo(200);
      assertThat(http.get("/").statusCode()).isEqualTo(429);
      assertThat(http.get("/actuator/prometheus").body())
          .contains("ratectl_decisions_total{outcome=\"limited\",rule=\"all\"} 1.0")
          .contains("ratectl_decision_duration_seconds_bucket{le=\"+Inf\"} 3")
          .contains("ratectl_revision 1.0", "ratectl_paused 0.0", "ratectl_redis_up 1.0");

      redis.cut();
      eventually().untilAsserted(() -> assertThat(log).contains("Redis is unreachable"));
      assertThat(http.get("/").statusCode()).isEqualTo(200);
      assertThat(http.get("/actuator/prometheus").body())
          .contains("ratectl_redis_up 0.0", "ratectl_degraded_decisions_total 2.0");

      JsonNode details = healthDetails(http);
      assertThat(details.get("redisReachable").asBoolean()).isFalse();
      assertThat(details.get("revision").asInt()).isEqualTo(1);

      eventually().untilAsserted(() -> assertThat(stateDir).isDirectoryContaining("glob:**.jsonl"));
      try (ConfigurableApplicationContext second = run(redis.uri())) {
        TestHttp toSecond =
            new TestHttp(second.getEnvironment().getProperty("local.server.port", int.class));
        assertThat(healthDetails(toSecond).get("decidedBy").asString()).isEqualTo("saved_state");
        assertThat(toSecond.get("/").statusCode()).isEqualTo(200);
        assertThat(toSecond.get("/").statusCode()).isEqualTo(429);
      }
    }
  }

  @Test
  void anErrorFromRedisIsLoggedOnceCountedAndInTheHealthDetails(
      CapturedOutput log, @TempDir Path data) {
    try (LocalServer redis = LocalRedis.start(data, Ports.free());
        ConfigurableApplicationContext application = run(redis.uri())) {
      TestHttp http =
          new TestHttp(application.getEnvironment().getProperty("local.server.port", int.class));

      new RedisConsole(redis.uri()).run("CONFIG SET maxmemory 1");
      for (int i = 0; i < 4; i++) {
        assertThat(http.get("/").statusCode()).isEqualTo(200);
      }

      eventually().untilAsserted(() -> assertThat(log).contains("Decisions are failing"));
      assertThat(log.getAll()).containsOnlyOnce("Redis refused a decision");
      assertThat(http.get("/actuator/prometheus").body())
          .contains("ratectl_script_errors_total{kind=\"out_of_memory\"} 4.0")
          .contains("ratectl_redis_up 0.0");
      JsonNode details = healthDetails(http);
      assertThat(details.get("decisionsFailing").asBoolean()).isTrue();
      assertThat(details.at("/scriptErrors/out_of_memory").asInt()).isEqualTo(4);
      assertThat(details.toString()).contains("Decisions are failing").doesNotContain("OOM");
    }
  }

  private static JsonNode healthDetails(TestHttp http) {
    HttpResponse<String> answer = http.get("/actuator/health");
    assertThat(answer.statusCode()).isEqualTo(200);
    JsonNode health = JsonMapper.shared().readTree(answer.body()).at("/components/ratectl");
    assertThat(health.get("status").asString()).isEqualTo("UP");
    return health.get("details");
  }

  private ConfigurableApplicationContext run(String redisUri) {
    return run(redisUri, "fallback");
  }

  private ConfigurableApplicationContext run(String redisUri, String whenUnloaded) {
    return SpringApplication.run(
        StarterTest.Shop.class,
        "--spring.data.redis.url=" + redisUri,
        "--spring.mongodb.uri=" + SharedServers.mongoUri(),
        "--spring.mongodb.database=shop",
        "--ratectl.namespace=" + namespace,
        "--ratectl.decision-timeout=60s",
        "--ratectl.state-dir=" + stateDir,
        "--ratectl.when-unloaded=" + whenUnloaded,
        "--ratectl.exclude=/actuator",
        "--management.endpoints.web.exposure.include=health,prometheus",
        "--management.endpoint.health.show-details=always",
        "--management.health.defaults.enabled=false",
        "--management.health.ratectl.enabled=true",
        "--server.address=127.0.0.1",
        "--server.port=0",
        "--spring.main.banner-mode=off",
        "--spring.main.lazy-initialization=true",
        "--logging.level.root=warn",
        "--logging.level.dev.ratectl=info");
  }

  private void sync(String yaml) {
    try (Web2Plane operator =
        Web2Plane.open(
            PlaneSettings.of(SharedServers.redisUri(), SharedServers.mongoUri())
                .withNamespace(namespace)
                .withTimeout(TIMEOUT))) {
      var plan =
          operator.revisions().plan(RuleFile.parse(yaml, "test").rules(), OptionalLong.empty());
      operator.revisions().apply(plan, "operator", null);
    }
  }

  private static ConditionFactory eventually() {
    return await().atMost(TIMEOUT);
  }
}
