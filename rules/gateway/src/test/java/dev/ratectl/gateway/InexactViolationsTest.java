package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.admin;
import static dev.ratectl.gateway.GatewayFixture.signedIn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.stats.Tally;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class InexactViolationsTest {
  @Test
  @SuppressWarnings("deprecation")
  void theApiAndTheDashboardStateAnErrorOnlyWhereThereIsOne() {
    try (GatewayFixture fixture = new GatewayFixture()) {
      Gateway gateway = fixture.start();
      Tally tally = fixture.plane().statistics().tally();
      IntStream.range(0, 2_002).forEach(i -> tally.violation(Caller.user("user" + i / 2)));
      tally.flush(Duration.ofMinutes(1));

      JsonNode violations = admin(gateway).get("/admin/violations").json();
      assertThat(violations.propertyNames()).containsExactly("ip", "user", "userMaxUndercount");
      assertThat(violations.get("userMaxUndercount").asInt()).isEqualTo(2);
      assertThat(signedIn(gateway).get("/").body())
          .containsOnlyOnce("too low")
          .containsSubsequence("Top offenders by user", "up to 2 too low");
    }
  }
}
