package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.TOKEN;
import static dev.ratectl.gateway.GatewayFixture.admin;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.RawHttpClient.Response;
import dev.ratectl.gateway.admin.AdminToken;
import dev.ratectl.rules.model.Cidr;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TokenGuessingTest {
  private final GatewayFixture fixture = new GatewayFixture().sync("rules: []");
  private final SlowClients guessers = new SlowClients();

  @AfterEach
  void stop() {
    guessers.close();
    fixture.close();
  }

  @Test
  void guessesOnEveryRouteShareTheTurnsOfTheirAddressAndTheOperatorGetsOneToo() {
    Gateway gateway = fixture.start();
    RawHttpClient client = RawHttpClient.to(gateway.adminUrl());
    long start = System.nanoTime();

    for (int i = 0; i < 4; i++) {
      RawHttpClient forger = client.withHeader("X-Forwarded-For", "203.0.113." + i);
      assertThat(bearer(forger, "guess").get("/admin/rules").status()).isEqualTo(401);
      assertThat(bearer(forger, "guess").get("/rules").status()).isEqualTo(401);
      assertThat(signIn(forger, "guess").status()).isEqualTo(401);
    }
    Response operator =
        client
            .withHeader("Content-Type", "application/x-www-form-urlencoded")
            .postChunked("/sign-in", "token=" + TOKEN);

    assertThat(operator.status()).isEqualTo(303);
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(600));
    assertThat(admin(gateway).post("/admin/rules", "{\"limit\": 0}").status()).isEqualTo(400);
  }

  @Test
  void aFloodLearnsNothingAndKeepsOutNeitherSessionsNorProbes() throws IOException {
    Gateway gateway = fixture.start();
    RawHttpClient client = RawHttpClient.to(gateway.adminUrl());
    String cookie = signIn(client, TOKEN).header("Set-Cookie").split(";", 2)[0];

    flood(gateway, "");

    // A turn becomes free five times a second, and a request that takes it waits for 30 s.
    assertThat(firstRefusal(gateway, TOKEN, "")).contains("Retry-After", "Too many wrong");
    assertThat(client.withHeader("Cookie", cookie).get("/rules").status()).isEqualTo(200);
    assertThat(bearer(client, "guess").get("/readyz").status()).isEqualTo(200);
    assertThat(signIn(client, TOKEN + "&name=%zz").status()).isEqualTo(400);
  }

  @Test
  void aLongTokenIsLetInDuringAFloodFromItsOwnAddress() throws IOException {
    String token = AdminToken.generate();
    Gateway gateway = fixture.start(settings -> settings.withAdminToken(token));
    RawHttpClient client = RawHttpClient.to(gateway.adminUrl());

    flood(gateway, "");

    assertThat(bearer(client, token).get("/admin/rules").status()).isEqualTo(200);
    assertThat(signIn(client, token).status()).isEqualTo(303);
  }

  @Test
  void behindATrustedHopEachClientHasItsOwnTurns() throws IOException {
    Gateway gateway =
        fixture.start(
            settings ->
                settings.withTrust(GatewaySettings.LOOPBACK, List.of(Cidr.parse("127.0.0.1"))));

    flood(gateway, "X-Forwarded-For: 203.0.113.7\r\n");

    RawHttpClient operator = admin(gateway).withHeader("X-Forwarded-For", "203.0.113.8");
    assertThat(Stream.generate(() -> operator.get("/metrics").status()).limit(3)).containsOnly(200);
  }

  @Test
  void stoppingRefusesTheGuessesThatAreWaiting() throws IOException {
    Gateway gateway = fixture.start();
    flood(gateway, "");

    gateway.close();

    GatewayFixture.eventually()
        .pollInterval(Duration.ofMillis(1))
        .until(guessers::readAny, text -> text.contains("The gateway is stopping"));
  }

  /** Sends more guesses at once than may wait, and returns when they are being refused. */
  private void flood(Gateway gateway, String headers) throws IOException {
    guessers.connect(gateway.adminUrl(), 200, request("guess", headers));
    assertThat(firstRefusal(gateway, "guess", headers)).startsWith("HTTP/1.1 429");
  }

  private static String firstRefusal(Gateway gateway, String token, String headers)
      throws IOException {
    try (SlowClients attempts =
        new SlowClients().connect(gateway.adminUrl(), 30, request(token, headers))) {
      return GatewayFixture.eventually()
          .until(attempts::readAny, text -> text.startsWith("HTTP/1.1 429"));
    }
  }

  private static String request(String token, String headers) {
    return "GET /metrics HTTP/1.1\r\nHost: g\r\nAuthorization: Bearer %s\r\n%s\r\n"
        .formatted(token, headers);
  }

  private static RawHttpClient bearer(RawHttpClient client, String token) {
    return client.withHeader("Authorization", "Bearer " + token);
  }

  private static Response signIn(RawHttpClient client, String token) {
    return client
        .withHeader("Content-Type", "application/x-www-form-urlencoded")
        .post("/sign-in", "token=" + token);
  }
}
