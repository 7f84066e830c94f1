package dev.ratectl.shell.commands.setup.demo;

import static dev.ratectl.shell.SharedSandbox.CLI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class DemoCommandSystemTest {
  @Test
  void itToursBothPlanesAndTouchesNoServerThatAVariableNames() {
    JsonNode before = CLI.json("chain show");
    CLI.run("pause --plane all").exits(0);
    CLI.run("pause --plane web2 --namespace demo").exits(0);
    try (TcpProxy production = new TcpProxy(SharedServers.redisUri())) {
      String address = production.uri().substring("redis://".length());

      Cli.Run demo =
          CLI.with("RATECTL_REDIS", "redis://" + address)
              .with("RATECTL_MONGO", "mongodb://" + address)
              .with("RATECTL_URL", "http://" + address)
              .with("RATECTL_PROFILE", "prod")
              .with("RATECTL_KEYPAIR", "/no/such/key.json")
              .run("demo")
              .exits(0);

      assertThat(production.connections()).isZero();
      assertThat(demo.out())
          .containsSubsequence(
              "RateLimitExceeded",
              "ProgramPaused",
              "denied by login",
              "$ ratectl top",
              "203.0.113.7",
              "$ ratectl audit",
              "under attack",
              "$ ratectl compare");
    }
    assertThat(CLI.json("chain show")).isEqualTo(before);

    assertThat(CLI.json("status").at("/web2/paused").asBoolean()).isFalse();

    JsonNode steps = CLI.json("demo").get("steps");
    assertThat(steps.get(steps.size() - 1).at("/result/solana/allowed").asInt()).isPositive();
  }

  @Test
  void cancellingItLeavesTheSandboxAsItWas() {
    JsonNode before = CLI.json("chain show");
    Cli.Running demo = CLI.start("demo");
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(2))
        .until(() -> demo.out().toString().contains("$ ratectl wallet new"));

    demo.interrupt().exits(1);

    assertThat(CLI.json("chain show")).isEqualTo(before);
  }
}
