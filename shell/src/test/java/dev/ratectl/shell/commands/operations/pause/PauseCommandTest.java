package dev.ratectl.shell.commands.operations.pause;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.StaleNode;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.Ratectl;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class PauseCommandTest {
  private TestOperator operator;
  private Cli cli;

  @BeforeEach
  void signIn(@TempDir Path home) {
    operator = TestOperator.in(home);
    cli =
        operator
            .cli()
            .with("RATECTL_REDIS", SharedServers.redisUri())
            .with("RATECTL_MONGO", SharedServers.mongoUri())
            .with("RATECTL_NAMESPACE", "pause-" + UUID.randomUUID().toString().substring(0, 8))
            .with("RATECTL_TIMEOUT", "90s");
  }

  @Test
  void pausingTwiceSendsTwiceAndLeavesItPaused() {
    Keypair client = operator.limiter().client();

    assertThat(cli.json("pause").get("changed").asBoolean()).isTrue();
    JsonNode second = cli.json("pause");

    assertThat(second.get("changed").asBoolean()).isFalse();
    assertThat(second.get("signature").isString()).isTrue();
    assertThat(operator.denialReason(client)).isEqualTo("ProgramPaused");
    assertThat(web2Allows()).isTrue();
    cli.run("resume").exits(0);
    operator.as(client).run("client consume").exits(0);
  }

  @Test
  void itPausesPastAHungNodeAndOneThatWronglyShowsAPause() {
    TestLimiter limiter = operator.limiter();
    cli.run("pause").exits(0);
    try (var hung = limiter.proxy(Call::hang);
        var stale =
            limiter.proxy(
                new StaleNode(limiter.chain().url(), limiter.direct().deployment().config()));
        var healthy = limiter.proxy(Call::forward)) {
      cli.run("resume").exits(0);

      assertThat(operator.through(hung, stale, healthy).json("pause").get("changed").asBoolean())
          .isTrue();
      assertThat(operator.isPaused()).isTrue();
    }
  }

  @Test
  void bothPlanesPauseAndResumeTogether() {
    assertThat(cli.run("pause --plane all --dry-run").exits(0).out())
        .contains("would pause the chain plane", "would pause the Web2 plane");
    assertThat(cli.json("pause --dry-run").at("/actions/0").asString())
        .isEqualTo("pause the limiter");
    assertThat(web2Allows()).isTrue();

    assertThat(cli.json("pause --plane all").get("signature").isString()).isTrue();
    assertThat(List.of(operator.isPaused(), !web2Allows())).containsOnly(true);

    cli.run("resume --plane all").exits(0);
    assertThat(List.of(operator.isPaused(), !web2Allows())).containsOnly(false);
  }

  @Test
  void aChainThatHangsDoesNotHoldUpTheWeb2Pause() {
    try (var hung = operator.limiter().proxy(Call::hang)) {
      Cli.Running pause = cli.start("pause --plane all --url", hung.url());

      await().atMost(Duration.ofMinutes(1)).until(() -> !web2Allows());
      assertThat(pause.end()).isNotDone();
      assertThat(pause.interrupt().err()).contains("Chain: Interrupted");
    }
  }

  @Test
  void anUnreachableRedisFailsTheCommandButDoesNotStopTheChainPause() {
    String redis = "127.0.0.1:" + Ports.free();

    JsonNode result = cli.run("pause --plane all -o json --redis redis://" + redis).exits(1).json();

    assertThat(result.at("/chain/changed").asBoolean()).isTrue();
    assertThat(result.at("/error/message").asString()).contains("Web2", redis);
    assertThat(operator.isPaused()).isTrue();
  }

  @Test
  void aPauseOfOnePlaneSaysThatTheOtherWasNotTouchedAndGivesTheCommand() {
    assertThat(cli.run("pause").exits(0).out())
        .contains("The Web2 plane was not touched. To pause it, run `pause --plane web2`.");
    assertThat(cli.run("resume -o json --profile test").exits(0).err())
        .contains("If it is paused, run `resume --plane web2 --profile test`.");
    assertThat(cli.run("pause --dry-run --namespace other").exits(0).out())
        .contains("would not be touched", "`pause --plane web2` with the same options");
    assertThat(cli.run("pause --plane web2").exits(0).out())
        .contains("The chain plane was not touched", "`pause --plane chain`");
    assertThat(operator.isPaused()).isFalse();
  }

  @Test
  void aNamespaceWithoutRulesIsPausedWithAWarningThatNamesIt() {
    String warning = '"' + cli.variables().get("RATECTL_NAMESPACE") + "\" has no published rules";

    assertThat(cli.run("pause --plane web2 --dry-run").exits(0).err()).contains(warning);
    Cli.Run pause = cli.run("pause --plane web2 -o json").exits(0);
    assertThat(pause.err()).contains(warning);
    assertThat(pause.json().get("warning").isNull()).isTrue();
    assertThat(web2Allows()).isFalse();
    assertThat(cli.run("resume --plane web2").exits(0).err()).contains(warning);

    cli.run("rules add login --target ip --limit 1 --window 1m").exits(0);
    assertThat(cli.run("pause --plane web2").exits(0).err()).doesNotContain(warning);
  }

  @Test
  void aPauseThatFailsAlsoSaysThatTheOtherPlaneWasNotTouched() {
    assertThat(cli.run("pause --keypair", Keypair.generate().address()).exits(64).err())
        .contains("cannot sign", "The Web2 plane was not touched", "`pause --plane web2`");
  }

  @Test
  void aBrokenSettingOfTheOtherPlaneDoesNotStopAPause() {
    assertThat(cli.with("RATECTL_REDIS", "nonsense").run("pause").exits(0).out())
        .contains("Paused on chain.", "The Web2 plane was not touched");
  }

  @Test
  void withOnlyTheChainAllMeansTheChain() {
    assertThat(operator.cli().run("pause --plane all").exits(0).out())
        .contains("Paused on chain.", "Only the chain plane is configured.");

    JsonNode resumed = operator.cli().json("resume --plane all");

    assertThat(resumed.at("/chain/changed").asBoolean()).isTrue();
    assertThat(resumed.get("web2").isNull()).isTrue();
    assertThat(operator.cli().run("resume --plane web2").exits(64).err())
        .contains("The Web2 plane is not configured", "`resume --plane chain`");
  }

  @Test
  void withOnlyWeb2ThatIsTheDefaultEvenBesideTheSolanaCliConfig() throws IOException {
    Path config = operator.home().resolve(".config/solana/cli/config.yml");
    Files.createDirectories(config.getParent());
    Files.writeString(config, "json_rpc_url: " + operator.limiter().chain().url() + "\n");
    Cli web2 = cli.with("RATECTL_PROFILE", "none");

    assertThat(web2.run("pause").exits(0).out())
        .contains("Paused on Web2.", "Only the Web2 plane is configured.");
    assertThat(web2Allows()).isFalse();
    assertThat(web2.json("resume --plane all").at("/web2/changed").asBoolean()).isTrue();
    assertThat(web2Allows()).isTrue();
    assertThat(web2.run("pause --plane chain").exits(64).err())
        .contains("The chain plane is not configured", "`pause --plane web2`");
    web2.run("pause --multisig", operator.limiter().program()).exits(64);
    assertThat(web2Allows()).isTrue();
  }

  @Test
  void aPlaneWithAMissingSecretIsAFailureAndNotAbsent() {
    for (Cli job :
        List.of(
            operator.cli().with("RATECTL_MONGO", SharedServers.mongoUri()),
            operator.cli().with("RATECTL_REDIS", ""))) {
      Cli.Run run = job.run("pause --plane all").exits(1);

      assertThat(run.out()).containsIgnoringCase("paused on chain");
      assertThat(run.err()).contains("Web2", "RATECTL_REDIS");
    }
    cli.with("RATECTL_PROFILE", "none").with("RATECTL_URL", "").run("pause").exits(64);
    assertThat(web2Allows()).isTrue();
  }

  @Test
  void aColdPauseOnChainLoadsNothingOfTheStoresOrOfSpring()
      throws IOException, InterruptedException {
    var process =
        new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-XX:TieredStopAtLevel=1",
                "-verbose:class",
                "-cp",
                System.getProperty("java.class.path"),
                Ratectl.class.getName(),
                "pause")
            .redirectErrorStream(true);
    process.environment().putAll(cli.variables());
    Process pause = process.start();
    String output = new String(pause.getInputStream().readAllBytes(), UTF_8);

    assertThat(pause.waitFor()).isZero();
    assertThat(output.lines())
        .anyMatch(line -> line.contains("Paused on chain"))
        .filteredOn(
            line ->
                line.matches(
                    ".*] (io\\.lettuce|io\\.netty|com\\.mongodb|org\\.spring|org\\.slf4j|tools\\.jackson\\.databind"
                        + "|org\\.apache\\.commons|org\\.tukaani|com\\.github\\.luben).*"))
        .isEmpty();
  }

  private boolean web2Allows() {
    Cli.Run check = cli.run("caller check --dry-run --ip 192.0.2.1");
    assertThat(check.exitCode()).as(check.err()).isIn(0, 3);
    return check.exitCode() == 0;
  }
}
