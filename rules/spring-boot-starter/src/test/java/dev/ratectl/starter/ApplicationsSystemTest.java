package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Servlet applications, as users build them. */
class ApplicationsSystemTest extends ApplicationProcessSuite {
  @Test
  void bootThreeIsLimitedAndHealthyAndConnectsToItsDefaultMongoOnlyIfItUsesIt() throws IOException {
    syncLimitOf(2);
    start("boot3", "--shop.redis-port=" + URI.create(SharedServers.redisUri()).getPort());

    assertThat(log()).contains("Spring Boot :: ", "(v3.5.", "RedisConnectionDetails bean");
    HttpResponse<String> health = http.get("/actuator/health");
    assertThat(health.body()).contains("\"ratectl\":{\"status\":\"UP\"").doesNotContain("mongo");
    assertThat(health.statusCode()).isEqualTo(200);
    assertThat(defaultMongo.connections()).isZero();

    assertThat(List.of("/orders", "/orders", "/orders"))
        .map(path -> http.get(path).statusCode())
        .containsExactly(200, 200, 429);
    assertThat(defaultMongo.connections()).isPositive();
    assertThat(http.get("/actuator/metrics/ratectl.decisions").body()).contains("\"limited\"");
    assertThat(http.get("/actuator/metrics/ratectl.degraded.decisions").body())
        .contains("\"value\":0.0");

    namespace.apply(Action.pause());
    await().atMost(TIMEOUT).until(() -> http.get("/orders").statusCode() == 503);
  }

  @Test
  void bootThreeKeepsAMongoThatItHasConfiguredAndLoadsTheRulesWithoutRedis() throws IOException {
    syncLimitOf(1);
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      redis.cut();
      start(
          "boot3",
          "--ratectl.redis=" + redis.uri(),
          "--ratectl.mongo=" + SharedServers.mongoUri(),
          "--spring.data.mongodb.uri=" + defaultMongo.uri(),
          "--spring.data.mongodb.database=shop");

      assertThat(defaultMongo.connections()).isPositive();
      assertThat(http.get("/actuator/health").body())
          .contains("\"mongo\":{", "\"ratectl\":{\"status\":\"UP\"")
          .contains("\"revision\":1", "\"redisReachable\":false");
    }
  }

  @Test
  void anApplicationWithoutMicrometerOrActuatorIsLimited() throws IOException {
    syncLimitOf(1);
    start("plain", "--ratectl.redis=" + SharedServers.redisUri());

    assertThat(classPath("plain"))
        .doesNotContain(
            "micrometer-core",
            "spring-boot-health",
            "spring-security",
            "nimbus",
            "spring-webflux",
            "reactor-netty");
    assertThat(log()).contains("Revision 1 is in effect.");
    assertThat(List.of("/", "/"))
        .map(path -> http.get(path).statusCode())
        .containsExactly(404, 429);
  }

  @Test
  void aBootThreeWhoseJacksonIsTooOldStopsWithTheReason() throws IOException {
    launch("boot3-early", "--ratectl.redis=" + SharedServers.redisUri());

    assertFailsToStart("jackson-annotations 2.21", "jackson-bom.version");
  }

  private void assertFailsToStart(String reason, String action) throws IOException {
    await().atMost(TIMEOUT).until(() -> !application.isAlive());
    assertThat(application.exitValue()).isEqualTo(1);
    assertThat(log()).containsSubsequence("FAILED TO START", reason, "Action:", action);
  }

  private void syncLimitOf(int limit) {
    namespace.sync("rules: [{name: all, target: ip, limit: " + limit + ", window: 1h}]");
  }
}
