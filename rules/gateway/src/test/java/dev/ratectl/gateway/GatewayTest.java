package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.admin;
import static dev.ratectl.gateway.GatewayFixture.check;
import static dev.ratectl.gateway.GatewayFixture.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class GatewayTest {
  private final GatewayFixture fixture = new GatewayFixture();

  @AfterEach
  void stop() {
    fixture.close();
  }

  @Test
  void twoGatewaysShareOneLimitExactly() throws Exception {
    fixture.sync(
        """
        rules:
          - {name: all, target: ip, limit: 5, window: 1h}
          - {name: busy, target: ip, endpoint: /busy, limit: 100, window: 1h}
        """);
    List<Gateway> both = List.of(fixture.start(), fixture.start());

    assertThat(IntStream.range(0, 6).map(i -> check(both.get(i % 2), "'ip':'1.1.1.1'").status()))
        .containsExactly(200, 200, 200, 200, 200, 429);

    ExecutorService clients = Executors.newFixedThreadPool(64);
    List<Future<Integer>> statuses =
        clients.invokeAll(
            IntStream.range(0, 640)
                .<Callable<Integer>>mapToObj(
                    i -> () -> check(both.get(i % 2), "'ip':'1.1.1.1','path':'/busy'").status())
                .toList());
    clients.shutdown();
    assertThat(statuses).extracting(Future::get).containsOnly(200, 429);
    assertThat(statuses).extracting(Future::get).filteredOn(status -> status == 200).hasSize(100);
  }

  @Test
  void anUntrustedPeerGetsNoDecision() {
    Gateway gateway =
        fixture.start(settings -> settings.withTrust(List.of(Cidr.parse("10.0.0.0/8")), List.of()));
    RawHttpClient untrusted =
        RawHttpClient.to(gateway.url()).withHeader("X-Forwarded-For", "10.0.0.1");

    assertThat(List.of("/v1/check", "/v1/forward-auth", "/v1/auth-request", "/v1/ext-authz/"))
        .extracting(route -> untrusted.post(route, "{\"ip\":\"1.1.1.1\"}"))
        .allSatisfy(
            answer -> {
              assertThat(answer.status()).isEqualTo(403);
              assertThat(answer.body()).contains("--trusted-proxy");
            });
    assertThat(admin(gateway).get("/metrics").body()).doesNotContain("ratectl_decisions_total");
  }

  @Test
  void withTheStoresUnreachableOnFailureAppliesAndTheDashboardSaysSo() {
    fixture.sync(
        """
        rules:
          - {name: shut, target: ip, endpoint: /shut, limit: 99, window: 1h, on_failure: deny}
          - {name: own, target: ip, limit: 1, window: 1h}
        """);
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri());
        TcpProxy mongo = new TcpProxy(SharedServers.mongoUri())) {
      var plane =
          fixture
              .settings(redis.uri(), mongo.uri())
              .withTimeout(Duration.ofSeconds(2))
              .withDecisionTimeout(Duration.ofMillis(250));
      Gateway gateway = fixture.start(plane, UnaryOperator.identity());

      redis.cut();
      mongo.cut();

      assertThat(check(gateway, "'ip':'1.1.1.1','path':'/shut'").status()).isEqualTo(503);
      assertThat(RawHttpClient.to(gateway.url()).get("/v1/ext-authz/shut").status()).isEqualTo(429);
      assertThat(check(gateway, "'ip':'1.1.1.1'").status()).isEqualTo(200);
      assertThat(check(gateway, "'ip':'1.1.1.1'").status()).isEqualTo(429);
      assertThat(RawHttpClient.to(gateway.adminUrl()).get("/readyz").status()).isEqualTo(200);
      assertThat(admin(gateway).get("/admin/rules").status()).isEqualTo(503);
      eventually()
          .untilAsserted(
              () ->
                  assertThat(admin(gateway).get("/rules").body())
                      .contains("Redis is unreachable", "MongoDB is unreachable", "/shut"));

      redis.restore();
      mongo.restore();

      eventually().until(() -> check(gateway, "'ip':'1.1.1.1','path':'/shut'").status() == 200);
      eventually().until(() -> !admin(gateway).get("/").body().contains("is unreachable"));
    }
  }

  @Test
  void aGatewayThatHasNeverSeenTheRulesIsAliveButNotReady() {
    var unreachable =
        fixture
            .settings("redis://127.0.0.1:" + Ports.free(), null)
            .withTimeout(Duration.ofSeconds(1));
    try (Web2Plane plane = Web2Plane.open(unreachable);
        Gateway gateway = Gateway.start(plane, new GatewaySettingsBuilder().build("t"))) {
      assertThat(RawHttpClient.to(gateway.adminUrl()).get("/healthz").status()).isEqualTo(200);
      assertThat(RawHttpClient.to(gateway.adminUrl()).get("/readyz").status()).isEqualTo(503);
    }
  }

  @Test
  void stoppingAnswersTheRequestInFlightAndFlushesItsCount() throws IOException {
    fixture.sync("rules: [{name: all, target: ip, limit: 1, window: 1h}]");
    Gateway gateway = fixture.start();
    check(gateway, "'ip':'1.1.1.1'");
    String body = "{\"ip\":\"1.1.1.1\"}";
    String head =
        "POST /v1/check HTTP/1.1\r\nHost: g\r\nExpect: 100-continue\r\nContent-Length: 16\r\n\r\n";
    try (Socket slow = new Socket(InetAddress.getLoopbackAddress(), gateway.url().getPort())) {
      slow.getOutputStream().write(head.getBytes(UTF_8));
      assertThat(slow.getInputStream().readNBytes(12)).asString(UTF_8).endsWith("100");

      CompletableFuture<Void> stopped =
          CompletableFuture.runAsync(
              () -> {
                Thread.currentThread().interrupt();
                gateway.close();
                assertThat(Thread.interrupted()).isTrue();
              });
      eventually().until(() -> RawHttpClient.to(gateway.adminUrl()).get("/readyz").status() == 503);
      slow.getOutputStream().write(body.getBytes(UTF_8));

      assertThat(slow.getInputStream().readAllBytes()).asString(UTF_8).contains("HTTP/1.1 429");
      stopped.join();
    }
    assertThatThrownBy(() -> check(gateway, "")).hasMessageContaining("refused");
    assertThatThrownBy(() -> admin(gateway).get("/")).hasMessageContaining("refused");
    assertThat(fixture.plane().statistics().violations(Duration.ofHours(1), 10).ip())
        .containsEntry("1.1.1.1", 1L);
  }

  @Test
  void aPortThatIsTakenIsNamedAndNothingStaysOpen() {
    var taken =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), fixture.start().url().getPort());
    var free = new InetSocketAddress(InetAddress.getLoopbackAddress(), Ports.free());

    assertThatThrownBy(() -> fixture.start(settings -> settings.withAddresses(taken, free)))
        .hasMessageContaining("check port on 127.0.0.1:" + taken.getPort());
    assertThatThrownBy(() -> fixture.start(settings -> settings.withAddresses(free, taken)))
        .hasMessageContaining("admin port on 127.0.0.1:" + taken.getPort());
    assertThat(Ports.areFree(free.getPort(), 1)).isTrue();
  }
}
