package dev.ratectl.shell.commands.setup.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.SharedSandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class SandboxSystemTest {
  private static final String LOGIN = "caller check --ip 203.0.113.9 --path /login";

  private Path home;
  private Path folder;
  private Cli cli;

  @BeforeEach
  void newHome(@TempDir Path temp) {
    home = temp.resolve("a home");
    folder = home.resolve("ratectl/sandbox");
    cli = Cli.in(home);
  }

  @AfterEach
  void down() {
    cli.run("sandbox down");
  }

  @Test
  void allStateSurvivesDownAndACrashUntilReset() throws IOException {
    JsonNode first = cli.json("sandbox up");
    assertThat(cli.json("chain show").get("maxRequests").asInt()).isEqualTo(5);
    assertThat(cli.json("sandbox up").get("changed").asBoolean()).isFalse();
    cli.reading("rules: [{name: login, target: ip, endpoint: /login, limit: 1, window: 1h}]")
        .run("rules sync -")
        .exits(0);
    cli.reading(
            "chain set --max-requests 2 --window 1h\nclient register\nclient consume\npause\n"
                + LOGIN)
        .run("run -")
        .exits(0);

    cli.run("sandbox down").exits(0);
    assertThat(cli.run("sandbox status").exits(1).err()).contains("`sandbox up` starts it");
    assertThat(cli.run("chain show --timeout 1s").exits(1).err()).contains("`sandbox up`");
    JsonNode second = cli.json("sandbox up");
    assertThat(second.get("programId")).isEqualTo(first.get("programId"));
    assertStateIsThere();

    SandboxState state = SandboxState.read(folder);
    for (SandboxServer server : SandboxServer.values()) {
      state.managed(server).orElseThrow().kill();
    }
    LocalServer redis = state.managed(SandboxServer.REDIS).orElseThrow();
    try (var portHolder = new ServerSocket(redis.port(), 1, InetAddress.getLoopbackAddress())) {
      assertThat(cli.json("sandbox up").get("redisUri").asString()).isNotEqualTo(redis.uri());
    }
    assertStateIsThere();

    cli.run("sandbox reset").exits(0);
    assertThat(cli.json("chain show").get("paused").asBoolean()).isFalse();
    assertThat(cli.json("rules list").get("rules")).isEmpty();
  }

  @Test
  void itUsesRunningServersAndTheFirstAddedProfileBecomesCurrent() {
    JsonNode up =
        cli.json(
            "sandbox up --url %s --redis %s --mongo %s"
                .formatted(
                    SharedSandbox.get("rpcUrl"),
                    SharedSandbox.get("redisUri"),
                    SharedSandbox.get("mongoUri")));
    assertThat(up.get("redisUri").asString()).isEqualTo(SharedSandbox.get("redisUri"));
    assertThat(up.get("programId").asString()).isNotEqualTo(SharedSandbox.get("programId"));
    assertThat(cli.json("profile list").get("current").asString()).isEqualTo("sandbox");

    cli.run("profile add prod --redis redis://127.0.0.1:1").exits(0);
    assertThat(cli.run("sandbox up").exits(0).err()).contains("current profile is prod");
    assertThat(cli.json("profile list").get("current").asString()).isEqualTo("prod");

    assertThat(cli.json("sandbox down").get("changed").asBoolean()).isFalse();
    SharedSandbox.CLI.run("sandbox status").exits(0);
  }

  @Test
  void downNeverSignalsAProcessThatTookAServersId() throws IOException {
    Process unrelated = new ProcessBuilder("sleep", "60").start();
    try {
      int port = Ports.free();
      SandboxState.empty(folder)
          .recordStarted(
              SandboxServer.REDIS,
              new LocalServer(
                  "redis://127.0.0.1:" + port, port, unrelated.pid(), folder.resolve("redis")));

      assertThat(cli.run("sandbox down").exits(0).out()).contains("was not running");
      assertThat(unrelated.isAlive()).isTrue();
    } finally {
      unrelated.destroy();
    }
  }

  @Test
  void aDamagedStateFileIsReportedAndResetClearsIt() throws IOException {
    Files.createDirectories(folder);
    Files.writeString(
        folder.resolve("state"),
        "version = 1\nnode = litesvm\nredis = redis://127.0.0.1:1\nredis-pid = 1\nredis-folder = /");

    assertThat(cli.run("sandbox down").exits(64).err()).hasLineCount(1).contains("sandbox reset");
    cli.run("sandbox reset").exits(0);
    assertThat(folder).doesNotExist();
  }

  /** Only the dry run is tried, so that no host would be contacted even if the guard broke. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--url devnet",
        "--url http://127.0.0.1:1,https://rpc.example",
        "--url http://127.0.0.1.example",
        "--redis redis://localhost@cache.example",
        "--redis redis://192.0.2.1",
        "--redis redis-sentinel://127.0.0.1:26379#main",
        "--mongo mongodb://127.0.0.1,db.example",
        "--mongo mongodb+srv://localhost"
      })
  void aHostThatIsNotLoopbackIsRefused(String option) {
    assertThat(cli.run("sandbox up --dry-run " + option).exits(64).err()).contains("loopback");
    assertThat(cli.run("demo --dry-run " + option).exits(64).err()).contains("loopback");
    assertThat(home).doesNotExist();
  }

  private void assertStateIsThere() {
    assertThat(cli.json("chain show").get("paused").asBoolean()).isTrue();
    assertThat(cli.json("client show").get("requestCount").asInt()).isEqualTo(1);
    assertThat(cli.json("rules list").at("/rules/0/name").asString()).isEqualTo("login");
    cli.run(LOGIN).exits(3);
  }
}
