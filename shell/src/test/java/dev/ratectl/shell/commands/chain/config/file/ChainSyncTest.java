package dev.ratectl.shell.commands.chain.config.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.send.Faucet;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.StaleNode;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.ScriptSigner;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ChainSyncTest extends ChainFileFixture {
  @Test
  void aDiffNeedsNoKeyAndASyncRemovesItInOneTransactionWithoutLiftingAPause() {
    Path file =
        file(
            "program_id: " + limiter.program(),
            "limits: {max_requests: 5000, window: 1m}",
            "guardian: " + other,
            "admin: " + limiter.admin().address(),
            "blocked: [" + wallet + "]");
    cli.run("pause").exits(0);
    try (var node = limiter.proxy(Call::forward)) {
      Cli keyless = Cli.in(home.resolve("empty")).with("RATECTL_URL", node.url());

      assertThat(keyless.run("chain diff", file).exits(2).out())
          .contains(
              "~ limits.max_requests: 1000 -> 5000",
              "~ limits.window: 1h -> 1m",
              "~ guardian: none -> " + other,
              "+ blocked: " + wallet,
              "the burst limit caps",
              "Rent to sync")
          .doesNotContain("limits.burst");
      JsonNode estimate = keyless.run("chain diff -o json", file).exits(2).json();
      assertThat(through(node).json("chain sync --dry-run", file).get("changed").asBoolean())
          .isFalse();
      assertThat(node.sent()).isEmpty();

      JsonNode synced = through(node).json("chain sync --yes --reason review", file);

      assertThat(synced.get("changed").asBoolean()).isTrue();
      assertThat(synced.get("differences")).isEqualTo(estimate.get("differences"));
      assertThat(synced.get("rentLamports")).isEqualTo(estimate.get("rentLamports"));
      assertThat(synced.get("feeLamports")).isEqualTo(estimate.get("feeLamports"));
      assertThat(sentActions(node)).map(List::size).containsExactly(3);
      assertThat(keyless.run("chain diff", file).exits(0).out()).contains("paused", "add --prune");
      assertThat(through(node).json("chain sync", file).get("changed").asBoolean()).isFalse();
      assertThat(node.calls("getProgramAccounts")).isEmpty();
    }
    assertThat(operator.isPaused()).isTrue();
    assertThat(cli.run("chain history --limit 3").exits(0).out()).contains("review");
  }

  @Test
  void aClearedGuardianIsNotRestoredWithoutAsking() {
    Path file = file("guardian: " + other, "limits: {burst: 7}");
    cli.run("chain guardian set", other).exits(0);
    assertThat(cli.run("chain guardian clear").exits(0).out()).contains("edit the file");

    assertThat(cli.run("chain sync", file).exits(1).err())
        .contains(other + " the guardian", "stolen", "--yes");
    assertThat(errorCode("chain sync --yes --refuse-new-guardian", file)).isEqualTo("new_guardian");
    assertThat(limiter.config().guardian()).isNull();
    assertThat(limiter.config().limits()).isEqualTo(TestLimiter.HIGH_LIMITS);

    Cli.Run confirmed = cli.answering("y").run("chain sync", file).exits(0);
    assertThat(confirmed.err() + confirmed.out()).containsOnlyOnce("~ guardian");
    assertThat(limiter.config().guardian()).isEqualTo(other);
    cli.run("chain sync --refuse-new-guardian", file("guardian: none")).exits(0);
    assertThat(limiter.config().guardian()).isNull();
  }

  @Test
  void aFailureAfterTheReadCheckGivesItsFee() {
    String fee = "only checked that the node is current, cost 0.000005 SOL.";
    Keypair poor = Keypair.generate();
    Faucet.airdrop(limiter.chain().rpc(), poor.address(), 1_000_000);

    assertThat(
            cli.run(
                    "chain sync",
                    file("blocked: " + wallets(30)),
                    "--fee-payer",
                    operator.keyFile(poor))
                .exits(1)
                .err())
        .contains("in rent", "The change was not sent.")
        .containsOnlyOnce(fee)
        .doesNotContain("Nothing was sent");
    assertThat(cli.answering("n").run("chain sync", file("guardian: " + other)).exits(1).err())
        .contains("Declined.", fee);
  }

  @ParameterizedTest
  @ValueSource(strings = {"getMultipleAccounts", "sendTransaction"})
  void anInterruptedReadCheckSaysThatNothingWasChanged(String stalled) {
    try (var node = limiter.proxy(call -> call.is(stalled) ? call.hang() : call.forward())) {
      Cli.Running sync = through(node).start("chain sync", file("blocked: " + wallet));
      await().atMost(Duration.ofSeconds(20)).until(() -> !node.calls(stalled).isEmpty());

      assertThat(sync.interrupt().exits(1).err()).contains("Interrupted", "Nothing was changed");
    }
  }

  @Test
  void aSignerThatFailsInTheReadCheckIsNamedFirst() {
    ScriptSigner signer = ScriptSigner.of(home, limiter.admin(), "exit 1");

    JsonNode error =
        cli.run("chain sync -o json", file("version: 1"), "-k", signer)
            .exits(1)
            .json()
            .get("error");

    assertThat(error.get("message").asString())
        .startsWith("The signer")
        .contains("Nothing was changed")
        .doesNotContain("lag");
  }

  @Test
  void aRoleThatDiffersFailsTheSyncBeforeAnythingIsSent() {
    try (var node = limiter.proxy(Call::forward)) {
      Map.of(
              "admin: " + other,
              "`chain admin propose " + other + "`",
              "upgrade_authority: " + other,
              "`program set-authority " + other + "`",
              "upgrade_authority: none",
              "`program set-authority --final`")
          .forEach(
              (line, command) ->
                  assertBlocksASync(node, file(line, "limits: {burst: 7}"), command));
      cli.run("chain admin propose --yes", other).exits(0);
      assertBlocksASync(node, file("version: 1"), "`chain admin cancel`");

      assertThat(node.sent()).isEmpty();
    }
  }

  private void assertBlocksASync(FaultyProxy node, Path file, String command) {
    assertThat(through(node).run("chain diff", file).exits(2).out()).contains("! ", command);
    assertThat(through(node).run("chain sync --yes", file).exits(1).err()).contains(command);
  }

  @Test
  void aFileForAnotherProgramIsRefused() {
    Path file = file("program_id: " + other);

    assertThat(errorCode("chain diff", file)).isEqualTo("wrong_program");
    assertThat(errorCode("chain sync", file)).isEqualTo("wrong_program");
  }

  @Test
  void theGuardianMaySyncOnlyBlocksAndAStrangerNothing() {
    Keypair guardian = limiter.chain().funded();
    cli.run("chain guardian set", guardian).exits(0);

    operator
        .as(guardian)
        .run("chain sync", file("limits: {burst: 1000}", "blocked: " + wallet))
        .exits(0);

    assertThat(isBlocked(wallet)).isTrue();
    assertThat(operator.as(guardian).run("chain sync", file("limits: {burst: 7}")).exits(1).err())
        .contains("can only pause and block");
    assertThat(operator.as(Keypair.generate()).run("chain sync", file("version: 1")).exits(1).err())
        .contains("is not the admin");
    assertThat(
            cli.run("chain sync", file("limits: {burst: 7}"), "--multisig", other).exits(1).err())
        .contains("Vault 0 of the multisig " + other, "is not the admin");
    assertThat(cli.run("chain set --burst 7 --multisig", other).exits(0).err())
        .contains("Vault 0 of the multisig " + other, "is not the admin");
  }

  @Test
  void aLaggingNodeCannotMakeASyncSkipWorkOrPassARoleCheck() {
    Path file = file("limits: {burst: 1000}", "blocked: [" + wallet + "]");
    cli.run("client block", wallet).exits(0);
    var deployment = new Deployment(limiter.program());
    var stale =
        new StaleNode(limiter.chain().url(), deployment.config(), deployment.bucket(wallet));
    try (var provider = limiter.proxy(stale.behindOneUrl())) {
      cli.run("client unblock", wallet).exits(0);
      cli.run("chain set --burst 7").exits(0);
      through(provider).run("chain diff", file).exits(0);

      assertThat(through(provider).json("chain sync", file).get("actions")).hasSize(2);
      cli.run("chain diff", file).exits(0);

      cli.run("chain admin propose --yes", other).exits(0);
      assertThat(through(provider).run("chain sync", file("limits: {burst: 9}")).exits(1).err())
          .contains("is offered to " + other);
      assertThat(limiter.config().limits().burstLimit()).isEqualTo(1000);
    }
  }

  @Test
  void aSyncThatIsSignedAheadOfTimeIsOneTransactionForSubmit() {
    Path file =
        file(
            "program_id: " + limiter.program(),
            "limits: {burst: 7}",
            "guardian: " + other,
            "blocked: " + wallet);
    Path signed = home.resolve("sync.json");
    String sign = "chain sync --yes --nonce " + operator.newNonce() + " --out " + signed;
    try (var node = limiter.proxy(Call::forward)) {
      Cli withoutProfile =
          through(node)
              .with("RATECTL_PROFILE", "none")
              .with("RATECTL_KEYPAIR", operator.keyFile(limiter.admin()));

      assertThat(withoutProfile.run(sign, file).exits(0).err())
          .contains("~ limits.burst: 1000 -> 7");
      assertThat(node.sent()).isEmpty();
    }

    assertThat(cli.json("chain submit", signed).get("inForce").asBoolean()).isTrue();
    cli.run("chain diff", file).exits(0);
    assertThat(cli.run(sign, file("blocked: " + wallets(30))).exits(64).err())
        .contains("only one can be signed", "Nothing was signed");
    assertThat(Cli.in(home.resolve("empty")).run(sign, file).exits(64).err())
        .contains("needs a node");
  }

  private String errorCode(String command, Path file) {
    return cli.run(command + " -o json", file).exits(1).json().at("/error/code").asString();
  }
}
