package dev.ratectl.shell.commands.chain.config.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.p2p.solanaj.utils.Base58;
import tools.jackson.databind.JsonNode;

/** The cases that need a program of their own, or many wallets. */
class ChainFileSystemTest extends ChainFileFixture {
  private static final String LIMITS = "limits: {max_requests: 5, window: 1m, mode: token_bucket}";

  @Test
  void aSyncInitialisesAProgramBeforeItBlocks() {
    useANewProgram();
    assertThat(cli.run("chain export").exits(1).err()).contains("no GlobalConfig");
    assertThat(cli.run("chain diff", file("limits: {burst: 3}")).exits(2).out())
        .contains("needs max_requests and window");
    assertThat(cli.run("chain sync", file("limits: {burst: 3}")).exits(1).err())
        .contains("needs max_requests and window");
    assertThat(cli.run("chain sync", file(LIMITS, "admin: " + other)).exits(1).err())
        .contains("becomes its admin");
    Path file = file(LIMITS, "guardian: " + other, "blocked: " + wallets(25));
    assertThat(cli.run("chain diff --prune", file).exits(2).out())
        .contains("+ global_config", "+ limits.burst: 5", "and 5 more to block");
    assertThat(cli.run("chain sync --dry-run", file).exits(0).err()).contains("Only the first of");

    try (var node = limiter.proxy(Call::forward)) {
      through(node).run("chain sync --yes --prune", file).exits(0);

      assertThat(sentActions(node).get(0))
          .hasExactlyElementsOfTypes(
              Action.Initialize.class, Action.SetLimits.class, Action.SetGuardian.class);
    }
    cli.run("chain diff --prune", file).exits(0);
  }

  @Test
  void anExportHasNoDifferenceInEitherFormatAndAlsoForAFinalProgram() throws IOException {
    useANewProgram();
    cli.run("chain sync", file(LIMITS)).exits(0);
    assertThat(exportAndDiff(0)).contains("guardian: none", "blocked: []");

    cli.run("client block", wallet, Address.ZERO, other).exits(0);
    cli.run("client unblock", other).exits(0);
    cli.run("program set-authority --final --yes").exits(0);
    assertThat(exportAndDiff(0))
        .contains("upgrade_authority: none", wallet.toString())
        .doesNotContain(other.toString());
    assertThat(cli.run("chain sync", file("upgrade_authority: " + other)).exits(1).err())
        .contains("is final");
    assertThat(cli.run("chain export --to", file("# Mine")).exits(1).err()).contains("Overwrite");
    assertThat(home.resolve("chain.yaml")).hasContent("# Mine");

    cli.run("chain admin propose --yes", other).exits(0);
    assertThat(cli.run("chain export").exits(0).err()).contains("is offered to " + other);
    exportAndDiff(2);
  }

  private String exportAndDiff(int exitCode) throws IOException {
    for (String name : List.of("export.yaml", "export.json")) {
      cli.run("chain export --yes --to", home.resolve(name)).exits(0);
      cli.run("chain diff --prune", home.resolve(name)).exits(exitCode);
    }
    cli.reading(cli.run("chain export -o json").exits(0).out())
        .run("chain diff --prune -")
        .exits(exitCode);
    return Files.readString(home.resolve("export.yaml"));
  }

  @Test
  void onlyPruneWithABlockedKeyUnblocksAndItAsksFirst() {
    useANewProgram();
    cli.run("chain sync", file(LIMITS, "blocked: " + List.of(wallet, other))).exits(0);
    cli.run("chain sync --prune --yes", file(LIMITS)).exits(0);
    Path file = file("blocked: [" + wallet + "]");
    cli.run("chain sync --yes", file).exits(0);
    cli.run("chain diff", file).exits(0);

    assertThat(cli.run("chain diff --prune", file).exits(2).out()).contains("- blocked: " + other);
    assertThat(cli.answering("n").run("chain sync --prune", file).exits(1).err())
        .contains("unblocks 1 wallet");
    assertThat(isBlocked(other)).isTrue();

    cli.answering("y").run("chain sync --prune", file).exits(0);
    assertThat(isBlocked(other)).isFalse();
    assertThat(isBlocked(wallet)).isTrue();
  }

  @Test
  void aScanFromAnIndexThatLagsIsNotBelieved() {
    useANewProgram();
    Path file = file(LIMITS, "blocked: []");
    cli.run("chain sync", file).exits(0);
    var cached = new AtomicReference<Reply>();
    try (var provider =
        limiter.proxy(
            call ->
                call.is("getProgramAccounts")
                    ? cached.updateAndGet(reply -> reply == null ? call.forward() : reply)
                    : call.forward())) {
      through(provider).run("chain diff --prune", file).exits(0);
      Rpc rpc = limiter.chain().rpc();
      rpc.reads().balance(wallet);
      rpc.observe(rpc.newestSlot() + 1);
      rpc.reads().balance(wallet); // This waits for the next slot.
      cli.run("client block", wallet).exits(0);

      assertThat(
              through(provider).run("chain sync --prune --yes --timeout 5s", file).exits(1).err())
          .contains("is behind");
    }
  }

  @Test
  void anInterruptedSyncHasUnblockedNobodyAndCanBeRunAgain() {
    useANewProgram();
    cli.run("chain sync", file(LIMITS, "blocked: " + wallet)).exits(0);
    List<Address> wallets = wallets(40);
    Path file = file("limits: {burst: 2}", "blocked: " + wallets);
    Address last = wallets.get(wallets.size() - 1);
    Predicate<Call> simulatesTheLastBlock =
        call ->
            call.is("simulateTransaction")
                && call.transaction().message().accounts().stream()
                    .anyMatch(meta -> meta.address().equals(last));
    try (var node =
        limiter.proxy(
            call -> simulatesTheLastBlock.test(call) ? Reply.http(403) : call.forward())) {
      assertThat(through(node).run("chain sync --prune --yes", file).exits(1).err())
          .contains("Only partly done", "the blocks did not finish");
    }
    assertThat(limiter.config().limits().burstLimit()).isEqualTo(2);
    assertThat(isBlocked(wallet)).isTrue();

    cli.run("chain sync --prune --yes", file).exits(0);
    cli.run("chain diff --prune", file).exits(0);
  }

  @Test
  void aSyncThatCannotPayItsRentChangesNothing() {
    Path file = file("limits: {burst: 2}", "blocked: " + wallets(30));
    Keypair payer = Keypair.generate();
    limiter
        .chain()
        .sender()
        .send(
            Draft.of(
                limiter.admin(),
                NativeInstructions.transfer(
                    limiter.admin().address(), payer.address(), 10_000_000)));

    assertThat(cli.run("chain sync --fee-payer", operator.keyFile(payer), file).exits(1).err())
        .contains("in rent");
    assertThat(limiter.config().limits()).isEqualTo(TestLimiter.HIGH_LIMITS);
  }

  @Test
  void aMultisigGetsTheWholeConfigurationInItsFirstMessage() {
    useANewProgram();
    Address multisig = Keypair.generate().address();
    Path file =
        file(
            LIMITS,
            "guardian: " + other,
            "admin: " + new SquadsVault(multisig, 0).vault(),
            "blocked: " + wallets(20));
    var codec = new AdminInstructions(new Deployment(limiter.program()));
    try (var node = limiter.proxy(Call::forward)) {
      assertThat(through(node).run("chain sync --multisig", multisig, file).exits(1).err())
          .contains("the guardian");

      JsonNode result =
          through(node)
              .json("chain sync --yes --reason", "r".repeat(256), "--multisig", multisig, file);

      Message first = Message.decode(Base58.decode(result.at("/messages/0").asString()));
      assertThat(first.instructions().stream().flatMap(each -> codec.decode(each).stream()))
          .map(AdminInstructions.SignedAction::action)
          .contains(new Action.SetGuardian(other))
          .hasAtLeastOneElementOfType(Action.Initialize.class);
      assertThat(result.get("messages")).hasSizeGreaterThan(1);
      assertThat(node.sent()).isEmpty();
    }
  }

  @Test
  void aMultisigExportOfManyWalletsIsSummarisedAndWarnsOnce() {
    useANewProgram();
    Path file = file(LIMITS, "blocked: " + wallets(200));

    String err = cli.run("chain sync --multisig", other, file).exits(0).err();

    assertThat(err)
        .contains("then block 200 wallets", "in order")
        .containsOnlyOnce("has no account")
        .hasSizeLessThan(4_000);
  }

  @Test
  void anInitialisationCanBeSignedAheadOfTime() {
    useANewProgram();
    Path file = file(LIMITS, "guardian: " + other, "blocked: " + wallet);
    Path signed = home.resolve("sync.json");
    String sign = "chain sync --yes --nonce " + operator.newNonce() + " --out " + signed;
    cli.run(sign, file).exits(0);

    assertThat(cli.json("chain submit", signed).get("inForce").asBoolean()).isTrue();
    cli.run("chain diff", file).exits(0);
  }

  @Test
  void tenThousandWalletsDiffInAboutAHundredCallsAndOnOneScreen() {
    Path file =
        file("upgrade_authority: " + limiter.admin().address(), "blocked: " + wallets(10_000));
    try (var node = limiter.proxy(Call::forward)) {
      String out = through(node).run("chain diff --timeout 5m", file).exits(2).out();

      assertThat(out).contains("10,000 blocked wallets", "and 9,980 more");
      assertThat(out.lines()).hasSizeLessThan(30);
      assertThat(node.calls()).hasSize(104);
    }
  }
}
