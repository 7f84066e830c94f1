package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@ExtendWith(OutputCaptureExtension.class)
class MonitoringSystemTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(60);

  private final TestNamespace namespace = new TestNamespace();
  @TempDir Path stateDir;

  @AfterEach
  void close() {
    namespace.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"servlet", "reactive"})
  void theLogTheMetricsAndTheHealthFollowAnApplicationFromItsFirstSyncIntoAnOutage(
      String stack, CapturedOutput log) {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri());
        ConfigurableApplicationContext application =
            run(stack, redis.uri(), "--ratectl.when-unloaded=deny")) {
      TestHttp http = TestHttp.of(application);

      assertThat(log).containsPattern("Redis at \\S+, taken from spring.data.redis");
      eventually()
          .untilAsserted(
              () -> assertThat(log).containsPattern("WARN .*No rule set .*" + namespace.name));
      assertThat(healthDetails(http).get("summary").asString()).contains("No rule set");
      assertThat(http.get("/").statusCode()).isEqualTo(503);

      namespace.sync("rules: [{name: all, target: ip, limit: 1, window: 1h}]");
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
      try (ConfigurableApplicationContext second = run(stack, redis.uri())) {
        TestHttp toSecond = TestHttp.of(second);
        assertThat(healthDetails(toSecond).get("decidedBy").asString()).isEqualTo("saved_state");
        assertThat(toSecond.get("/").statusCode()).isEqualTo(200);
        assertThat(toSecond.get("/").statusCode()).isEqualTo(429);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"servlet", "reactive"})
  void anErrorFromRedisIsLoggedOnceCountedAndInTheHealthDetails(
      String stack, CapturedOutput log, @TempDir Path data) {
    try (LocalServer redis = LocalRedis.start(data, Ports.free());
        ConfigurableApplicationContext application = run(stack, redis.uri())) {
      TestHttp http = TestHttp.of(application);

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

  private ConfigurableApplicationContext run(String stack, String redisUri, String... more) {
    List<String> options =
        List.of(
            "--spring.main.web-application-type=" + stack,
            WebFluxShop.ON_NETTY,
            "--spring.data.redis.url=" + redisUri,
            "--spring.mongodb.uri=" + SharedServers.mongoUri(),
            "--spring.mongodb.database=shop",
            "--spring.security.user.password=secret",
            "--ratectl.state-dir=" + stateDir,
            "--ratectl.exclude=/actuator",
            "--management.endpoints.web.exposure.include=health,prometheus",
            "--management.endpoint.health.show-details=always",
            "--management.health.defaults.enabled=false",
            "--management.health.ratectl.enabled=true",
            "--spring.main.lazy-initialization=true",
            "--logging.level.dev.ratectl=info");
    Class<?> shop = stack.equals("servlet") ? ServletShop.class : WebFluxShop.class;
    return TestNamespace.run(shop, namespace.options(options, more));
  }

  private static ConditionFactory eventually() {
    return await().atMost(TIMEOUT);
  }
}
