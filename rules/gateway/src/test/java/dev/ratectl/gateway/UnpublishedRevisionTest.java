package dev.ratectl.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** MongoDB commits a revision, and Redis refuses every write. */
class UnpublishedRevisionTest {
  @Test
  void theApiAndTheDashboardSayThatTheChangeIsCommitted(@TempDir Path folder) {
    try (LocalServer server = LocalRedis.start(folder, Ports.free());
        GatewayFixture fixture = new GatewayFixture()) {
      Gateway gateway =
          fixture.start(
              fixture.settings(server.uri(), SharedServers.mongoUri()), UnaryOperator.identity());
      new RedisConsole(server.uri()).run("CONFIG SET min-replicas-to-write 1");

      RawHttpClient.Response created =
          GatewayFixture.admin(gateway)
              .post("/admin/rules", "{\"target\": \"ip\", \"limit\": 5, \"window\": 60}");
      RawHttpClient.Response saved =
          submit(gateway, "/rules/new", "revision=1&name=b&target=user&limit=5&window=1m");

      assertThat(List.of(created.status(), saved.status())).containsOnly(504);
      assertThat(created.body()).contains("Revision 1 is in MongoDB", "Do not repeat");
      assertThat(saved.body()).contains("Revision 2 is in MongoDB").doesNotContain("Not saved");
    }
  }

  private static RawHttpClient.Response submit(Gateway gateway, String path, String fields) {
    RawHttpClient forms =
        RawHttpClient.to(gateway.adminUrl())
            .withHeader("Content-Type", "application/x-www-form-urlencoded");
    String cookie = forms.post("/sign-in", "token=" + GatewayFixture.TOKEN).header("Set-Cookie");
    RawHttpClient browser = forms.withHeader("Cookie", cookie.substring(0, cookie.indexOf(';')));
    Matcher csrf =
        Pattern.compile("name=\"csrf\" value=\"(.*?)\"").matcher(browser.get(path).body());
    assertThat(csrf.find()).isTrue();
    return browser.post(path, fields + "&csrf=" + csrf.group(1));
  }
}
