package dev.ratectl.starter;

import static dev.ratectl.starter.TestHttp.policy;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** WebFlux applications and a Spring Cloud Gateway, as users build them. */
class WebFluxApplicationsSystemTest extends ApplicationProcessSuite {
  private static final String REDIS = "--ratectl.redis=" + SharedServers.redisUri();
  private static final String RULES =
      """
      rules:
        - {name: all, target: ip, limit: 1000, window: 1h}
        - {name: member, target: user, limit: 1000, window: 1h}
        - {name: thread, target: ip, endpoint: /thread, limit: 1, window: 1h}
        - {name: orders, target: ip, endpoint: /api/orders, limit: 1, window: 1h}
        - {name: key, target: "header:X-Api-Key", endpoint: /api/keyed, limit: 1, window: 1h}
      """;

  @Test
  void aLazyBootFourWithNothingOptionalIsLimitedAndFinishesItsDecisionsWhenItStops()
      throws IOException {
    namespace.sync(RULES);
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      start(
          "webflux",
          "--ratectl.redis=" + redis.uri(),
          "--spring.main.lazy-initialization=true",
          "--logging.level.org.springframework.web.server.adapter=debug");

      assertThat(classPath("webflux"))
          .doesNotContain("servlet", "tomcat", "micrometer-core", "spring-security");
      assertLimitedOnReactorsThreads();

      redis.delay(Duration.ofSeconds(1));
      var waiting = CompletableFuture.supplyAsync(() -> http.get("/last"));
      await().atMost(TIMEOUT).until(() -> log().contains("GET \"/last\""));
      application.destroy();

      assertThat(policy(waiting.join())).contains("all");
      await().atMost(TIMEOUT).until(() -> !application.isAlive());
      assertThat(log().substring(log().indexOf("/last")))
          .contains("Graceful shutdown complete")
          .doesNotContain("ERROR");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"native", "framework"})
  void bootThreeIsLimitedWhateverItForwardsAndKeepsItsManagementPortInAPause(String strategy)
      throws IOException {
    namespace.sync(RULES);
    TestHttp management = new TestHttp(Ports.free());
    start(
        "boot3-webflux",
        REDIS,
        "--server.forward-headers-strategy=" + strategy,
        "--management.server.address=127.0.0.1",
        "--management.server.port=" + management.port(),
        "--management.endpoints.web.base-path=/manage",
        "--spring.security.user.password=secret");

    assertThat(log()).contains("(v3.5.");
    assertLimitedOnReactorsThreads();
    String login = "Basic " + Base64.getEncoder().encodeToString("user:secret".getBytes(UTF_8));
    assertThat(policy(http.get("/", "Authorization", login))).contains("member");

    namespace.apply(Action.pause());
    await().atMost(TIMEOUT).until(() -> http.get("/").statusCode() == 503);
    assertThat(management.get("/manage/health").body())
        .contains("\"ratectl\":{\"status\":\"UP\"")
        .doesNotContain("mongo");
    assertThat(management.get("/manage/metrics/ratectl.decisions").body()).contains("\"limited\"");
  }

  @Test
  void aCloudGatewayProxiesOnlyWhatIsAllowedAndAddsTheQuotaOnce() throws IOException {
    List<String> proxied = new CopyOnWriteArrayList<>();
    HttpServer backEnd = startBackEnd(proxied);
    try {
      startGateway(backEnd);

      HttpResponse<String> allowed = http.get("/api/orders");
      assertThat(allowed.statusCode()).isEqualTo(204);
      assertThat(policy(allowed)).contains("orders");
      assertThat(allowed.headers().allValues("X-RateLimit-Limit")).containsExactly("77");
      assertThat(List.of("/api/orders", "/api;a/%6Frders", "/api/x/../orders"))
          .map(path -> http.get(path).statusCode())
          .containsExactly(429, 429, 400);
      assertThat(http.get("/orders", "X-Forwarded-Prefix", "/api").body())
          .contains("Only a trusted proxy");
      assertThat(List.of("a", "a"))
          .map(key -> http.get("/api/keyed", "X-Api-Key", key).statusCode())
          .containsExactly(204, 429);
      assertThat(proxied).containsExactly("/api/orders", "/api/keyed");
    } finally {
      backEnd.stop(0);
    }
  }

  @Test
  void behindATrustedHopACloudGatewaysRulesSeeThePrefixThatItsRoutesSee() throws IOException {
    List<String> proxied = new CopyOnWriteArrayList<>();
    HttpServer backEnd = startBackEnd(proxied);
    try {
      startGateway(backEnd, "--ratectl.trusted-hops=127.0.0.1");

      assertThat(List.of("192.0.2.1", "192.0.2.2", "192.0.2.1"))
          .map(
              client ->
                  http.get("/orders", "X-Forwarded-Prefix", "/api", "X-Forwarded-For", client))
          .map(HttpResponse::statusCode)
          .containsExactly(204, 204, 429);
      assertThat(proxied).containsExactly("/api/orders", "/api/orders");
    } finally {
      backEnd.stop(0);
    }
  }

  /** Spring Security moves a request to the parallel scheduler when it creates a session. */
  private void assertLimitedOnReactorsThreads() {
    assertThat(http.get("/thread").body()).matches("(reactor-http|parallel)-.*");
    assertThat(
            List.of(
                http.get("/thread"),
                http.get("/thread", "X-Forwarded-For", "192.0.2.1"),
                http.get("/thread", "Forwarded", "for=192.0.2.2"),
                http.get("/thread", "X-Forwarded-Prefix", "/actuator")))
        .map(HttpResponse::statusCode)
        .containsOnly(429);
    HttpResponse<String> broken = http.get("/broken");
    assertThat(broken.statusCode()).isEqualTo(500);
    assertThat(policy(broken)).contains("all");
  }

  private void startGateway(HttpServer backEnd, String... more) throws IOException {
    namespace.sync(RULES);
    List<String> options = new ArrayList<>(List.of(more));
    options.add(REDIS);
    options.add("--server.forward-headers-strategy=framework");
    options.add("--shop.back-end=http://127.0.0.1:" + backEnd.getAddress().getPort());
    start("cloud-gateway", options.toArray(String[]::new));
  }

  /** The back end has a limiter of its own, and so sends one of the quota headers. */
  private static HttpServer startBackEnd(List<String> paths) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          paths.add(exchange.getRequestURI().getRawPath());
          exchange.getResponseHeaders().set("X-RateLimit-Limit", "77");
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    server.start();
    return server;
  }
}
