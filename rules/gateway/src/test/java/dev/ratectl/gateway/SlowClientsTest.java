package dev.ratectl.gateway;

import static dev.ratectl.gateway.GatewayFixture.admin;
import static dev.ratectl.gateway.GatewayFixture.check;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SlowClientsTest {
  private static final GatewayFixture FIXTURE =
      new GatewayFixture().sync("rules: [{name: all, target: ip, limit: 1000, window: 1h}]");
  private static final Gateway GATEWAY = FIXTURE.start();
  private static final String FORM = "Content-Type: application/x-www-form-urlencoded\r\n";

  @AfterAll
  static void stop() {
    FIXTURE.close();
  }

  /** The clients are all still connected afterwards, so no timeout made room for the checks. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "X-Unfinished: ",
        "Content-Length: 9999\r\n\r\n",
        "Transfer-Encoding: chunked\r\n\r\nfff\r\n"
      })
  void checksAndProbesAreAnsweredWhileMoreClientsThanThreadsSendSlowly(String rest)
      throws IOException {
    try (SlowClients slow =
        new SlowClients()
            .connect(GATEWAY.url(), 250, head("/v1/check") + rest)
            .connect(GATEWAY.url(), 250, head("/v1/forward-auth") + rest)
            .connect(GATEWAY.adminUrl(), 100, head("/sign-in") + rest)
            .connect(GATEWAY.adminUrl(), 100, head("/admin/rules") + rest)) {
      assertThat(check(GATEWAY, "'ip':'1.1.1.1'").status()).isEqualTo(200);
      assertThat(RawHttpClient.to(GATEWAY.adminUrl()).get("/readyz").status()).isEqualTo(200);
      assertThat(admin(GATEWAY).get("/admin/rules").status()).isEqualTo(200);

      slow.sendOneByte();
      assertThat(slow.sendOneByte()).isEqualTo(700);
    }
  }

  @Test
  void aBodyThatComesLateIsServedOnBothPorts() throws IOException {
    assertThat(postLate(GATEWAY.url(), "/v1/check", "{\"ip\":\"1.1.1.2\"}"))
        .contains("HTTP/1.1 200", "\"remaining\":999");
    assertThat(postLate(GATEWAY.adminUrl(), "/sign-in", "token=" + GatewayFixture.TOKEN))
        .contains("HTTP/1.1 303", "Set-Cookie");
  }

  @Test
  void aChunkedCheckIsCountedOnce() {
    RawHttpClient proxy = RawHttpClient.to(GATEWAY.url());
    proxy.postChunked("/v1/check", "{\"ip\":\"1.1.1.3\"}");

    assertThat(check(GATEWAY, "'ip':'1.1.1.3'").header("X-RateLimit-Remaining")).isEqualTo("998");
  }

  @Test
  void aBodyThatIsFarTooLargeIsRefusedWithoutWaitingForIt() {
    RawHttpClient proxy = RawHttpClient.to(GATEWAY.url()).withHeader("Content-Length", 1 << 30);
    RawHttpClient admin = admin(GATEWAY).withHeader("Content-Length", 1 << 30);

    assertThat(proxy.raw("POST /v1/check", "").status()).isEqualTo(413);
    assertThat(admin.raw("POST /admin/rules", "").status()).isEqualTo(413);
    assertThat(proxy.raw("POST /v1/ext-authz/upload", "").status()).isEqualTo(200);
  }

  private static String postLate(URI server, String path, String body) throws IOException {
    try (Socket socket = new Socket(server.getHost(), server.getPort())) {
      String headers =
          "Connection: close\r\nExpect: 100-continue\r\nContent-Length: " + body.length();
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write((head(path) + headers + "\r\n\r\n").getBytes(UTF_8));
      assertThat(socket.getInputStream().readNBytes(12)).asString(UTF_8).endsWith("100");
      socket.getOutputStream().write(body.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static String head(String path) {
    return "POST " + path + " HTTP/1.1\r\nHost: g\r\n" + FORM;
  }
}
