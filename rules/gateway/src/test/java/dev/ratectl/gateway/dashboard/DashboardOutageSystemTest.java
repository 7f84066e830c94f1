package dev.ratectl.gateway.dashboard;

import static dev.ratectl.gateway.GatewayFixture.check;
import static dev.ratectl.gateway.GatewayFixture.eventually;
import static dev.ratectl.gateway.dashboard.SignedInBrowser.find;
import static dev.ratectl.gateway.dashboard.SignedInBrowser.textOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.Gateway;
import dev.ratectl.gateway.GatewayFixture;
import dev.ratectl.gateway.RawHttpClient.Response;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The dashboard while a store is down. */
class DashboardOutageSystemTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final GatewayFixture fixture = new GatewayFixture();

  @AfterEach
  void closeTheFixture() {
    fixture.close();
  }

  @Test
  void pauseAndResumeWorkWithoutMongoDb() {
    try (TcpProxy mongo = new TcpProxy(SharedServers.mongoUri())) {
      Gateway gateway = start(SharedServers.redisUri(), mongo.uri());
      SignedInBrowser browser = new SignedInBrowser(gateway);
      mongo.cut();
      browser.awaitText("/pause", "You can pause without MongoDB.");

      assertThat(browser.submitAndRead("/pause", "reason=flood"))
          .contains("Paused the Web2 plane at", "not yet durable", "The chain was not touched.");
      eventually().until(() -> check(gateway, "'ip':'192.0.2.1'").status() == 503);

      assertThat(browser.text("/audit"))
          .contains("MongoDB could not be read", "pause everyone flood");

      String pause = find("name=\"pause\" value=\"(\\d+)\"", browser.html("/resume"));
      assertThat(browser.submitAndRead("/resume", "pause=" + pause)).contains("Resumed the Web2");
      eventually().until(() -> check(gateway, "'ip':'192.0.2.1'").status() == 200);
    }
  }

  @Test
  void aPauseThatNeverReachedRedisHasFailed() {
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      SignedInBrowser browser = new SignedInBrowser(start(redis.uri(), SharedServers.mongoUri()));
      redis.cut();
      browser.awaitText("/pause", "Redis is unreachable.");

      Response form = browser.submit("/pause", "reason=flood");

      assertThat(form.status()).isEqualTo(503);
      assertThat(form.body()).contains("The pause failed.", "Nothing changed.", "value=\"flood\"");
      assertThat(fixture.plane().incidents().state().pause()).isEmpty();
    }
  }

  @Test
  void withoutRedisTheChainAndACallersBlocksAreStillShown() {
    fixture.applyIncident(Action.block(Subject.user("ann"), null));
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      var stores = fixture.settings(redis.uri(), SharedServers.mongoUri());
      SignedInBrowser browser =
          new SignedInBrowser(
              fixture.start(
                  stores.withTimeout(TIMEOUT), UnaryOperator.identity(), new FixedChain()));
      redis.cut();

      assertThat(browser.awaitText("/", "Chain plane running")).contains("needs a store");
      assertThat(browser.text("/caller?kind=user&id=ann"))
          .contains("a block of its own", "The traffic and the counters could not be read.");
    }
  }

  @Test
  void aPauseThatRedisDidNotAnswerHasAnUnknownOutcome(@TempDir Path folder) {
    try (LocalServer redis = LocalRedis.start(folder, Ports.free())) {
      SignedInBrowser browser = new SignedInBrowser(start(redis.uri(), SharedServers.mongoUri()));
      new RedisConsole(redis.uri()).run("CLIENT PAUSE 60000 WRITE");

      Response form = browser.submit("/pause", "reason=flood");

      assertThat(textOf(form.body()))
          .contains("The outcome of the pause is unknown.", "Repeating it is safe.")
          .doesNotContain("Nothing changed");
      assertThat(form.status()).isEqualTo(504);
    }
  }

  private Gateway start(String redis, String mongo) {
    return fixture.start(
        fixture.settings(redis, mongo).withTimeout(TIMEOUT), UnaryOperator.identity());
  }
}
