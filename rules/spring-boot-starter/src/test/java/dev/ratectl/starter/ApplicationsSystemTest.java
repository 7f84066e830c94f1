package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the applications in {@code src/test/applications}, each in its own JVM and with the class
 * path that Maven gives a user.
 */
class ApplicationsSystemTest {
  private static final Path APPLICATIONS = Path.of("src/test/applications").toAbsolutePath();
  private static final Duration TIMEOUT = Duration.ofMinutes(3);

  @TempDir Path folder;
  private final String namespace = "shop-" + UUID.randomUUID();
  private final Web2Plane operator =
      Web2Plane.open(
          PlaneSettings.of(SharedServers.redisUri(), SharedServers.mongoUri())
              .withNamespace(namespace)
              .withTimeout(TIMEOUT));
  private final TcpProxy defaultMongo = new TcpProxy(SharedServers.mongoUri());
  private final TestHttp http = new TestHttp(Ports.free());
  private Process application;

  /** The libraries are already compiled, and the flags keep Maven from touching their classes. */
  @BeforeAll
  static void build() throws IOException {
    String command = "mvn -B -q -Dquick -Dmaven.main.skip -Dmaven.resources.skip compile";
    Process maven =
        new ProcessBuilder(command.split(" "))
            .directory(APPLICATIONS.toFile())
            .redirectErrorStream(true)
            .start();
    String output = String.join("\n", maven.inputReader().lines().toList());
    assertThat(maven.onExit().join().exitValue()).as(output).isZero();
  }

  @AfterEach
  void stop() {
    if (application != null) {
      application.destroyForcibly().onExit().join();
    }
    defaultMongo.close();
    operator.close();
  }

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

    operator.incidents().apply(operator.incidents().plan(Action.pause()), "operator", null);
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
        .doesNotContain("micrometer-core", "spring-boot-health", "spring-security", "nimbus");
    assertThat(log()).contains("Revision 1 is in effect.");
    assertThat(List.of("/", "/"))
        .map(path -> http.get(path).statusCode())
        .containsExactly(404, 429);
  }

  @Test
  void aWebFluxApplicationStopsWithTheReasonEvenIfItIsLazy() throws IOException {
    launch("webflux", "--spring.main.lazy-initialization=true");

    assertFailsToStart("WebFlux", "ratectl.enabled=false");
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
    String yaml = "rules: [{name: all, target: ip, limit: " + limit + ", window: 1h}]";
    var plan =
        operator.revisions().plan(RuleFile.parse(yaml, "test").rules(), OptionalLong.empty());
    operator.revisions().apply(plan, "operator", null);
  }

  private void start(String name, String... options) throws IOException {
    launch(name, options);
    await().atMost(TIMEOUT).until(() -> log().contains("Started Shop") || !application.isAlive());
    assertThat(application.isAlive()).as(log()).isTrue();
  }

  private void launch(String name, String... options) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath(name),
                "shop.Shop",
                "--server.address=127.0.0.1",
                "--server.port=" + http.port(),
                "--shop.mongo=" + defaultMongo.uri(),
                "--ratectl.namespace=" + namespace,
                "--ratectl.decision-timeout=60s",
                "--ratectl.exclude=/actuator",
                "--management.endpoints.web.exposure.include=health,metrics",
                "--management.endpoint.health.show-details=always"));
    command.addAll(List.of(options));
    application =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
  }

  private static String classPath(String name) throws IOException {
    Path target = APPLICATIONS.resolve(name).resolve("target");
    return target.resolve("classes")
        + File.pathSeparator
        + Files.readString(target.resolve("class-path"));
  }

  private String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }
}
