package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.admin;
import static dev.ratectl.gateway.GatewayFixture.check;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import org.junit.jupiter.api.Test;

class MetricsSystemTest {
  @Test
  void promtoolFindsNoFaultBeforeOrAfterTheFirstDecision() throws IOException {
    try (GatewayFixture fixture = new GatewayFixture()) {
      fixture.sync(
          """
          rules:
            - {name: once, target: ip, limit: 1, window: 1h}
            - {name: trial, target: ip, limit: 1, window: 1h, shadow: true}
          """);
      Gateway gateway = fixture.start();
      assertPromtoolAccepts(admin(gateway).get("/metrics").body());

      check(gateway, "'ip':'192.0.2.1'");
      check(gateway, "'ip':'192.0.2.1'");
      fixture.whilePaused(() -> check(gateway, "'ip':'192.0.2.1'"));
      String page = admin(gateway).get("/metrics").body();

      assertThat(page)
          .contains("ratectl_decisions_total{", "ratectl_shadow_decisions_total{")
          .contains("ratectl_script_errors_total{")
          .contains("jvm_memory_used_bytes{", "jvm_threads_live_threads ");
      assertPromtoolAccepts(page);
    }
  }

  private static void assertPromtoolAccepts(String page) throws IOException {
    Process promtool =
        new ProcessBuilder("promtool", "check", "metrics").redirectErrorStream(true).start();
    try (OutputStream input = promtool.getOutputStream()) {
      input.write(page.getBytes(UTF_8));
    }
    assertThat(new String(promtool.getInputStream().readAllBytes(), UTF_8)).isEmpty();
    assertThat(promtool.onExit().join().exitValue()).isZero();
  }
}
