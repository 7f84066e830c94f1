package dev.ratectl.shell.commands.operations.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.RedisConsole;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.SharedSandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class StatusAndDoctorCommandsTest {
  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void newNamespace() {
    cli = SharedSandbox.seenFrom(home).with("RATECTL_NAMESPACE", UUID.randomUUID());
  }

  @Test
  void bothPlanesAreOnOneScreen() {
    cli.run("pause --plane web2 --reason 'a drill'").exits(0);

    assertThat(cli.run("status").exits(0).out())
        .containsSubsequence("Solana", "running", "Web2", "PAUSED", "a drill");
    JsonNode status = cli.json("status");
    for (String field : new String[] {"rpcUrl", "wsUrl", "redisUri", "mongoUri", "keypair"}) {
      assertThat(status.get(field).asString()).isEqualTo(SharedSandbox.get(field));
    }
  }

  @Test
  void aPauseThatOnlyMongoHasIsShownWithTheDisagreement() {
    String namespace = UUID.randomUUID().toString();
    Cli own = cli.with("RATECTL_NAMESPACE", namespace);
    own.run("pause --plane web2").exits(0);
    new RedisConsole(SharedSandbox.get("redisUri")).run("DEL " + new Keys(namespace).incidents());

    assertThat(own.run("status").exits(0).out())
        .containsSubsequence("PAUSED", "Warning", "Redis lacks the pause, which MongoDB has");
  }

  @Test
  void aServerThatHangsIsNamedBesideTheRest() {
    try (TcpProxy node = new TcpProxy(SharedSandbox.get("rpcUrl"))) {
      node.freeze();

      JsonNode status = cli.run("status -o json --timeout 4s -u", node.uri()).exits(1).json();

      assertThat(status.at("/error/message").asString()).contains(node.uri());
      assertThat(status.get("chain").isNull()).isTrue();
      assertThat(status.at("/web2/paused").isBoolean()).isTrue();
    }
  }

  @Test
  void anUnreachableRedisShowsTheStateAsUnknownAndNeverAsRunning() {
    String unreachable = "redis://127.0.0.1:" + Ports.free();

    String screen = cli.run("status --timeout 4s --redis", unreachable).exits(1).out();

    assertThat(screen.substring(screen.indexOf("Web2")))
        .contains("unknown", "unreachable", unreachable)
        .doesNotContainPattern("state +running");
  }

  @Test
  void withNoTargetItSaysHowToGetOne() {
    assertThat(Cli.in(home).run("status").exits(64).err()).contains("sandbox up");
  }

  @Test
  void doctorPassesAnAdminWhenASpareNodeIsUnreachable() {
    String nodes = SharedSandbox.get("rpcUrl") + ",http://127.0.0.1:" + Ports.free();

    JsonNode doctor = cli.json("doctor --timeout 4s -u", nodes);

    assertThat(checks(doctor, "ok"))
        .contains("node", "genesis hash", "program", "key", "balance", "Redis", "MongoDB", "drift");
    assertThat(checks(doctor, "warn")).containsExactly("node", "second node", "guardian");
  }

  @Test
  void doctorFailsAKeyWithNoRoleAndNoSolAndSaysWhatToDo() {
    Path key = home.resolve("stranger.json");
    cli.run("wallet new", key).exits(0);

    Cli.Run doctor = cli.run("doctor -o json -k", key).exits(1);

    assertThat(checks(doctor.json(), "fail")).containsExactly("key", "balance");
    assertThat(doctor.out()).contains("chain guardian set", "Send SOL to");
  }

  @Test
  void doctorFailsAProgramThatIsNotThere() {
    String nowhere = cli.json("wallet new", home.resolve("id.json")).get("address").asString();

    Cli.Run doctor = cli.run("doctor -o json --program-id", nowhere).exits(1);

    assertThat(checks(doctor.json(), "fail")).containsExactly("program");
  }

  @Test
  void doctorChecksAClusterBeforeAnyProgramIsDeployed() {
    Cli.Run doctor =
        Cli.in(home)
            .run(
                "doctor -o json -u",
                SharedSandbox.get("rpcUrl"),
                "-k",
                SharedSandbox.get("keypair"))
            .exits(1);

    assertThat(checks(doctor.json(), "ok")).contains("node", "balance");
    assertThat(checks(doctor.json(), "fail")).containsExactly("program");
  }

  @Test
  void labelsAndDurationsAreSpelledAlikeEverywhere() {
    for (String line :
        List.of(
            "status",
            "sandbox status",
            "chain show",
            "program show",
            "rules explain --ip 192.0.2.1 --path /")) {
      assertThat(SharedSandbox.CLI.run(line).exits(0).out())
          .as(line)
          .doesNotContainPattern("(?m)^ *[a-z]")
          .doesNotContainPattern("\\d m?s\\b");
    }
  }

  @Test
  void aDryRunSaysSoAndWritesNoFile() throws IOException {
    String wallet = Keypair.generate().toString();
    for (String line :
        List.of(
            "pause",
            "client block " + wallet,
            "chain nonce create",
            "wallet airdrop 1",
            "wallet new " + home.resolve("key.json"),
            "program set-authority --final",
            "caller block --ip 192.0.2.1",
            "sandbox up")) {
      assertThat(cli.run("--dry-run " + line).exits(0).out()).as(line).startsWith("Dry run: ");
    }
    try (var files = Files.list(home)) {
      assertThat(files).isEmpty();
    }
  }

  private static Iterable<String> checks(JsonNode doctor, String level) {
    return doctor
        .get("findings")
        .valueStream()
        .filter(finding -> finding.get("level").asString().equals(level))
        .map(finding -> finding.get("check").asString())
        .toList();
  }
}
