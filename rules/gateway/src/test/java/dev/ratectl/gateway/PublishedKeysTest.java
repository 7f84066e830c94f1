package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.identity.IdentitySettings;
import dev.ratectl.gateway.identity.JwtSettings;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PublishedKeysTest {
  private final GatewayFixture fixture = new GatewayFixture().sync("rules: []");
  private final TestIssuer issuer = new TestIssuer();

  @BeforeEach
  void blockMallory() {
    fixture.applyIncident(Action.block(Subject.user("mallory"), null));
  }

  @AfterEach
  void stop() {
    fixture.close();
    issuer.close();
  }

  @Test
  void aSlowJwksUrlDoesNotLetABlockedUserIn() {
    issuer.answerWith(
        exchange -> {
          LockSupport.parkNanos(Duration.ofMillis(2_200).toNanos());
          TestIssuer.keys("first").handle(exchange);
        });

    try (Gateway gateway = start()) {
      assertThat(checkMallory(gateway)).isEqualTo(403);
    }
  }

  @Test
  void aGatewayWithoutKeysDecidesByAddressAndIsNotReadyUntilItHasThem() {
    issuer.answerWith(TestIssuer.text(500, "down"));

    try (Gateway gateway = start()) {
      RawHttpClient probe = RawHttpClient.to(gateway.adminUrl());
      assertThat(probe.get("/readyz").status()).isEqualTo(503);
      assertThat(probe.get("/readyz").body()).contains("waiting for the JWT keys");
      assertThat(checkMallory(gateway)).isEqualTo(200);

      issuer.answerWith(TestIssuer.keys("first"));

      eventually().until(() -> probe.get("/readyz").status() == 200);
      assertThat(checkMallory(gateway)).isEqualTo(403);
    }
  }

  @Test
  void aFetchThatHangsHoldsUpNoCheck() {
    issuer.answerWith(TestIssuer.text(500, "down"));

    try (Gateway gateway = start()) {
      CountDownLatch hanging = new CountDownLatch(1);
      issuer.answerWith(unanswered -> hanging.countDown());
      eventually().until(() -> hanging.getCount() == 0);
      int fetches = issuer.fetches();

      assertThat(checkMallory(gateway)).isEqualTo(200);
      assertThat(issuer.fetches()).isEqualTo(fetches);
    }
  }

  private Gateway start() {
    var identity = new IdentitySettings(new JwtSettings(issuer.jwks(), null, null), null, null);
    return Gateway.start(
        fixture.plane(), new GatewaySettingsBuilder().withIdentity(identity).build("t"));
  }

  private static int checkMallory(Gateway gateway) {
    return RawHttpClient.to(gateway.url())
        .withHeader("Authorization", "Bearer " + TestIssuer.token("first", "mallory"))
        .post("/v1/check", "{\"ip\":\"1.1.1.1\"}")
        .status();
  }
}
