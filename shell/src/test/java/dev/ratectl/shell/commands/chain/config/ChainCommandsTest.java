package dev.ratectl.shell.commands.chain.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.servers.Ports;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ChainCommandsTest {
  private TestOperator operator;
  private Cli cli;
  private TestLimiter limiter;

  @BeforeEach
  void signIn(@TempDir Path home) {
    operator = TestOperator.in(home);
    cli = operator.cli();
    limiter = operator.limiter();
  }

  @Test
  void aStrangersInitIsRecoveredByTheUpgradeAuthority() {
    Address program = limiter.chain().deploy(BundledProgram.RATE_LIMITER, limiter.admin());
    Cli own = cli.with("RATECTL_PROGRAM_ID", program);
    Cli stranger = operator.as(limiter.chain().funded()).with("RATECTL_PROGRAM_ID", program);
    String init = "chain init --max-requests 3 --window 1m --mode token_bucket";
    assertThat(own.run("pause").exits(1).err()).contains("chain init");

    assertThat(stranger.json(init).get("changed").asBoolean()).isTrue();
    assertThat(stranger.json(init).get("signature").isNull()).isTrue();
    assertThat(stranger.run(init + " --burst 9").exits(1).err()).contains("chain set");
    assertThat(own.run(init).exits(1).err()).contains("chain admin reclaim");
    assertThat(own.run("chain show").exits(0).err())
        .contains("is not the admin, and can override it");
    stranger.run("chain admin reclaim").exits(1);
    own.run("chain admin reclaim").exits(0);

    JsonNode shown = own.json("chain show");
    assertThat(shown.get("admin").asString()).isEqualTo(limiter.admin().toString());
    assertThat(shown.get("mode").asString()).isEqualTo("token_bucket");
    assertThat(shown.propertyNames())
        .contains("address", "guardian", "maxRequests", "windowSeconds", "burstLimit", "paused");
  }

  @Test
  void setChangesOnlyWhatIsNamedAndSaysWhichLimitIsInEffect() {
    assertThat(cli.run("chain set --burst 7").exits(0).out())
        .contains("1000 -> 7", "7 requests per 1h");

    assertThat(limiter.config().limits()).isEqualTo(new Limits(1_000, 3_600, 7, Mode.FIXED_WINDOW));
    assertThat(cli.run("chain set --burst 7 --dry-run").exits(0).out())
        .hasLineCount(2)
        .contains("already", "Read at");
    JsonNode again = cli.json("chain set --burst 7");
    assertThat(again.get("changed").asBoolean()).isFalse();
    assertThat(again.get("signature").isNull()).isTrue();
  }

  @Test
  void aDryRunShowsBeforeAfterAndTheFeeAndNeedsOnlyAnAddress() {
    try (var node = limiter.proxy(Call::forward)) {
      JsonNode run =
          operator.through(node).json("chain set --max-requests 2 --dry-run -k", limiter.admin());

      assertThat(run.at("/before/maxRequests").asLong()).isEqualTo(1_000);
      assertThat(run.at("/after/maxRequests").asLong()).isEqualTo(2);
      assertThat(run.get("feeLamports").asLong()).isGreaterThanOrEqualTo(5_000);
      assertThat(operator.through(node).run("pause --dry-run").exits(0).out())
          .contains("running -> paused");
      assertThat(node.calls("simulateTransaction")).hasSize(2);
      assertThat(node.sent()).isEmpty();
    }
  }

  @Test
  void aKeyThatIsNotTheAdminChangesNothing() {
    Keypair client = limiter.client();
    GlobalConfig before = limiter.config();
    for (String line :
        List.of(
            "pause",
            "resume",
            "chain set --burst 1",
            "client block " + client,
            "client unblock " + client,
            "client reset " + client,
            "chain guardian set " + client,
            "chain admin propose --yes " + client)) {
      assertThat(operator.as(client).run(line).exits(1).err())
          .contains("is not the admin", limiter.admin().toString());
    }
    assertThat(limiter.config()).isEqualTo(before);
    assertThat(limiter.bucket(client).blocked()).isFalse();
  }

  @Test
  void theGuardianPausesAndBlocksButUndoesNeither() {
    Keypair guardian = limiter.chain().funded();
    Address wallet = Keypair.generate().address();
    cli.run("chain guardian set", operator.keyFile(guardian)).exits(0);
    Cli asGuardian = operator.as(guardian);

    asGuardian.run("pause").exits(0);
    asGuardian.run("client block", wallet).exits(0);

    assertThat(asGuardian.run("resume").exits(1).err()).contains("can pause but not resume");
    assertThat(asGuardian.run("client unblock", wallet).exits(1).err())
        .contains("can block but not unblock");
    assertThat(operator.isPaused()).isTrue();
    cli.run("chain guardian clear").exits(0);
    asGuardian.run("pause").exits(1);
  }

  @Test
  void theAdminChangesInTwoStepsAndTheFirstAlwaysPrompts() {
    Keypair next = limiter.chain().funded();
    assertThat(cli.run("chain admin propose", next).exits(1).err()).contains("--yes");
    cli.answering("n").run("chain admin propose", next).exits(1);
    operator.as(next).run("chain admin accept").exits(1);

    cli.answering("y").run("chain admin propose", next).exits(0);
    cli.run("chain admin cancel").exits(0);
    operator.as(next).run("chain admin accept").exits(1);
    cli.run("chain admin propose --yes", next).exits(0);
    assertThat(limiter.config().admin()).isEqualTo(limiter.admin().address());
    operator.as(next).run("chain admin accept").exits(0);

    assertThat(operator.showConfig().get("admin").asString()).isEqualTo(next.toString());
    cli.run("pause").exits(1);
  }

  @Test
  void mainnetPromptsBeforeEveryChangeExceptAPause() {
    try (var node = limiter.proxy(FaultyProxy.posingAs(Cluster.MAINNET))) {
      Cli onMainnet = operator.on(node);

      assertThat(onMainnet.run("chain set --burst 3").exits(1).err())
          .contains("mainnet-beta", "1000 -> 3", "--yes");
      assertThat(node.sent()).isEmpty();
      onMainnet.run("pause").exits(0);
      onMainnet.answering("no").run("resume").exits(1);
      onMainnet.answering("yes").run("resume").exits(0);
    }
  }

  @Test
  void aProtectedProfilePromptsToo() {
    operator.addProfile("prod", "--protected", "--keypair", operator.keyFile(limiter.admin()));

    assertThat(cli.run("-p prod pause").exits(0).err()).contains("Profile prod");
    cli.run("-p prod resume").exits(1);
    assertThat(operator.isPaused()).isTrue();
  }

  @Test
  void aProfileRefusesAnotherClusterFromTheMomentItIsAdded() {
    try (var stranger = limiter.proxy(FaultyProxy.posingAs(Cluster.DEVNET));
        var healthy = limiter.proxy(Call::forward)) {
      assertThat(operator.through(stranger).run("pause").exits(1).err()).contains("serves devnet");
      assertThat(operator.isPaused()).isFalse();

      operator.through(stranger, healthy).run("pause").exits(0);
      assertThat(stranger.calls()).allMatch(call -> call.is("getGenesisHash"));
    }
  }

  @Test
  void aProfileWhoseNodeWasUnreachableRecordsTheFirstClusterOutsideADryRun() {
    var unreachable = new AtomicBoolean(true);
    try (var node = limiter.proxy(call -> unreachable.get() ? Reply.http(403) : call.forward())) {
      Cli late = operator.on(node);
      unreachable.set(false);

      late.run("pause --dry-run").exits(0);
      assertThat(late.json("profile show").get("genesisHash").isNull()).isTrue();
      late.run("chain show").exits(0);
      assertThat(late.json("profile show").get("genesisHash").isString()).isTrue();
    }
  }

  @Test
  void signaturesHaveAnExplorerLinkOnlyOnPublicClusters() {
    assertThat(cli.run("pause").exits(0).out()).contains("Signature").doesNotContain("Explorer");
    try (var devnet = limiter.proxy(FaultyProxy.posingAs(Cluster.DEVNET))) {
      Cli onDevnet = operator.on(devnet);
      String resumed = onDevnet.run("resume").exits(0).out();

      String link =
          "https://explorer.solana.com/tx/" + devnet.sent().iterator().next() + "?cluster=devnet";
      assertThat(resumed).contains(link);
      assertThat(onDevnet.run("chain history --limit 1").exits(0).out()).contains(link);
    }
  }

  @Test
  void anUnknownOutcomeOnMainnetComesWithItsLink() {
    FaultyProxy.Behaviour mainnet = FaultyProxy.posingAs(Cluster.MAINNET);
    try (var node =
        limiter.proxy(
            call -> call.is("sendTransaction") ? call.acceptAndDrop() : mainnet.answer(call))) {
      Cli.Running running = operator.on(node).start("pause");
      await().atMost(Duration.ofMinutes(1)).until(() -> !node.sent().isEmpty());

      assertThat(running.interrupt().exits(4).err().lines())
          .contains("https://explorer.solana.com/tx/" + node.sent().iterator().next());
    }
  }

  @Test
  void aNodeThatFailsAfterAChangeHasLandedDoesNotFailTheCommand() {
    Path client = operator.keyFile(limiter.client());
    for (String line : List.of("client consume -k " + client, "chain nonce create", "pause")) {
      var landed = new AtomicBoolean();
      try (var node =
          limiter.proxy(
              call -> {
                landed.compareAndSet(false, call.is("sendTransaction"));
                boolean sending = call.is("sendTransaction") || call.is("getSignatureStatuses");
                return landed.get() && !sending ? Reply.http(403) : call.forward();
              })) {
        assertThat(operator.through(node).json(line).get("changed").asBoolean()).as(line).isTrue();
      }
    }
  }

  @Test
  void aBlockNamesEachWalletOnceAndCountsOnlyThoseThatChanged() {
    Address first = Keypair.generate().address();
    Address second = Keypair.generate().address();
    Address third = Keypair.generate().address();

    assertThat(cli.run("client block", first).exits(0).out())
        .containsOnlyOnce(first.toString())
        .contains("State      not registered -> blocked");
    assertThat(cli.run("client block", first, second, third).exits(0).out())
        .startsWith("Blocked 2 wallets.")
        .containsOnlyOnce(second.toString())
        .doesNotContain(first.toString())
        .contains("Fee        0.");
  }

  @Test
  void theReasonIsSentAsAMemo() {
    try (var node = limiter.proxy(Call::forward)) {
      operator.through(node).run("pause --reason", "Angriff, größer als üblich").exits(0);

      assertThat(node.calls("sendTransaction").get(0).transaction().message().instructions())
          .contains(NativeInstructions.memo("Angriff, größer als üblich"));
    }
  }

  @Test
  void aSendThatNobodyConfirmsExitsFourWithItsSignature() {
    try (var node =
        limiter.proxy(call -> call.is("sendTransaction") ? call.acceptAndDrop() : call.forward())) {
      Cli.Running running = operator.through(node).start("pause");
      await().atMost(Duration.ofMinutes(1)).until(() -> !node.sent().isEmpty());

      assertThat(running.interrupt().exits(4).err())
          .contains(node.sent().iterator().next().toString());
    }
  }

  @Test
  void anUnreachableNodeExitsOneAndIsNamedWithoutItsKey() {
    String node = "127.0.0.1:" + Ports.free();

    Cli.Run run = cli.run("pause --url", "http://" + node + "/?api-key=verysecret").exits(1);

    assertThat(run.err()).contains(node).doesNotContain("verysecret");
  }

  @Test
  void badInputExitsSixtyFourBeforeAnyNodeIsAsked() throws IOException {
    Path badKey = Files.writeString(operator.home().resolve("bad.json"), "[1,2,999]");
    Address some = limiter.program();
    try (var node = limiter.proxy(call -> Reply.http(500))) {
      for (String line :
          List.of(
              "chain set",
              "chain set --max-requests 0",
              "chain set --burst 1000000001",
              "chain set --window 1500ms",
              "chain set --window 367d",
              "chain set --mode sliding",
              "chain init --window 1m",
              "client block",
              "client block abc",
              "client show 0OIl",
              "chain guardian set abc",
              "chain guardian set " + Address.ZERO,
              "pause -k " + badKey,
              "pause -k missing.json",
              "pause -k " + some,
              "client consume -k " + some,
              "client register -k " + some,
              "chain nonce create -k " + some,
              "pause --program-id abc",
              "pause --commitment fast",
              "pause --reason " + "x".repeat(257),
              "client consume --reason " + "x".repeat(257),
              "client register --reason " + "x".repeat(257),
              "pause --sign-only",
              "pause --out - --blockhash " + some,
              "pause --blockhash abc",
              "pause --vault-index 1",
              "pause --nonce-authority " + some,
              "pause --plane all --multisig " + some,
              "pause --sign-only --multisig " + some,
              "chain submit " + badKey)) {
        assertThat(operator.through(node).run("--timeout 1s " + line).exitCode())
            .as(line)
            .isEqualTo(64);
      }
      assertThat(node.calls()).isEmpty();
    }
  }
}
