package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.loader.DeployDestination;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.loader.ProgramBuffer;
import dev.ratectl.chain.loader.ProgramImage;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.StaleNode;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Tests that no command skips its work because a lagging node shows it as done. */
class LaggingNodeSystemTest {
  @TempDir Path home;
  private TestOperator operator;
  private TestLimiter limiter;
  private Deployment deployment;
  private final Address wallet = Keypair.generate().address();

  @BeforeEach
  void setUp() {
    operator = TestOperator.in(home);
    limiter = operator.limiter();
    deployment = new Deployment(limiter.program());
  }

  @ParameterizedTest
  @CsvSource({
    "client block WALLET, client unblock WALLET",
    "client unblock WALLET, client block WALLET",
    "resume, pause",
    "chain set --max-requests 7, chain set --max-requests 8",
    "chain guardian clear, chain guardian set WALLET",
    "chain admin cancel, chain admin propose WALLET --yes",
    "chain admin reclaim, chain guardian set WALLET"
  })
  void aChangeThatWasUndoneIsMadeAgain(String change, String undo) {
    String command = change.replace("WALLET", wallet.toString());
    operator.cli().run(command).exits(0);
    try (var provider = frozen(deployment.config(), deployment.bucket(wallet))) {
      operator.cli().run(undo.replace("WALLET", wallet.toString())).exits(0);

      JsonNode result = operator.through(provider).json(command);

      assertThat(result.get("changed").asBoolean()).isTrue();
      assertThat(result.get("readCheck").get("verified").asBoolean()).isTrue();
      assertThat(operator.cli().json(command + " --dry-run").get("actions")).isEmpty();
    }
  }

  @Test
  void aBatchDoesNotLeaveOutAWalletThatOnlyLooksBlocked() {
    Address other = Keypair.generate().address();
    operator.cli().run("client block", wallet).exits(0);
    try (var provider = frozen(deployment.config(), deployment.bucket(wallet))) {
      operator.cli().run("client unblock", wallet).exits(0);

      operator.through(provider).run("client block", wallet, other).exits(0);

      assertThat(limiter.bucket(wallet).blocked()).isTrue();
      assertThat(limiter.bucket(other).blocked()).isTrue();
    }
  }

  @Test
  void aChangeOfOneLimitReportsTheOthersAsTheyAre() {
    try (var provider = frozen(deployment.config())) {
      operator.cli().run("chain set --window 7m --burst 3").exits(0);

      assertThat(operator.through(provider).run("chain set --max-requests 900").exits(0).out())
          .containsPattern("In effect +3 requests per 7m")
          .doesNotContain("Window", "Burst");
    }
  }

  @Test
  void whenNothingIsNeededTheFeeIsReportedAndTheHistoryIsUntouched() {
    long balance = balance(limiter.admin());
    try (var proxy = limiter.proxy(Call::forward)) {
      JsonNode result = operator.through(proxy).json("resume");

      assertThat(result.get("changed").asBoolean()).isFalse();
      assertThat(result.get("signature").isNull()).isTrue();
      assertThat(result.get("signatures")).isEmpty();
      assertThat(result.get("feeLamports").asLong())
          .isPositive()
          .isEqualTo(balance - balance(limiter.admin()));
      assertThat(proxy.sent()).hasSize(1);
      assertThat(proxy.calls("sendTransaction").get(0).transaction().message().accounts())
          .extracting(AccountMeta::address)
          .containsExactly(limiter.admin().address(), NativeInstructions.COMPUTE_BUDGET);
    }
    assertThat(operator.cli().run("resume").exits(0).out())
        .containsPattern("Read at +slot \\d+, verified")
        .contains("Fee");
  }

  @Test
  void aDryRunAndAPayerWithNoSolSendNothingAndNameTheSlot() {
    try (var proxy = limiter.proxy(Call::forward)) {
      Cli.Run dryRun = operator.through(proxy).run("resume --dry-run").exits(0);
      Cli.Run unfunded =
          operator
              .through(proxy)
              .run("resume --fee-payer", operator.keyFile(Keypair.generate()))
              .exits(0);

      assertThat(proxy.sent()).isEmpty();
      assertThat(dryRun.out()).containsPattern("slot \\d+, not verified");
      assertThat(unfunded.out()).containsPattern("slot \\d+, not verified");
      assertThat(unfunded.err()).contains("has too little SOL");
    }
  }

  @Test
  void aReadThatCannotBeVerifiedIsAFailureAndNotASuccess() {
    try (var proxy =
        limiter.proxy(call -> call.is("sendTransaction") ? call.acceptAndDrop() : call.forward())) {
      JsonNode error =
          operator.through(proxy).run("resume --timeout 1s -o json").exits(1).json().get("error");

      assertThat(error.get("message").asString()).contains("Nothing was changed", "may lag");
    }
  }

  @Test
  void aNodeThatIgnoresTheMinimumSlotIsNotBelieved() {
    try (var cache = limiter.proxy(new ReplayingCache())) {
      operator.through(cache).run("resume --dry-run").exits(0);
      awaitNextSlot();
      operator.cli().run("pause").exits(0);

      assertThat(operator.through(cache).run("resume --timeout 2s").exits(1).err())
          .contains("is behind");
    }
  }

  /** Answers every read of the same accounts with its first answer. */
  private static final class ReplayingCache implements FaultyProxy.Behaviour {
    private final Map<String, Reply> replies = new ConcurrentHashMap<>();

    @Override
    public Reply answer(Call call) {
      return call.is("getMultipleAccounts")
          ? replies.computeIfAbsent(call.params().get(0).toString(), unused -> call.forward())
          : call.forward();
    }
  }

  @Test
  void theProgramCommandsDoNotTrustAStaleProgramOrBuffer() throws IOException {
    Keypair owner = limiter.chain().funded();
    Keypair next = limiter.chain().funded();
    Address id = limiter.chain().deploy(BundledProgram.OWNER_LIMITER, owner);
    Sender sender = limiter.chain().sender();
    Address buffer = ProgramBuffer.read(sender.rpc(), DeployerKeys.of(next), id).address();
    var otherCode =
        new ProgramImage(
            Files.readAllBytes(Cli.checkout().resolve("onchain-program/dist/rewards.so")));
    String options = " --name owner-limiter --yes --limiter-program-id " + id + " --keypair ";
    try (var provider = frozen(id, new Deployment(id).programData(), buffer)) {
      Cli lagging = operator.through(provider);
      operator
          .cli()
          .run("program set-authority " + next + options + operator.keyFile(owner))
          .exits(0);
      String asNext = options + operator.keyFile(next);
      DeployPlan.plan(sender, DeployerKeys.of(next), DeployDestination.of(id), otherCode)
          .apply(null, () -> {});

      assertThat(lagging.json("program deploy" + asNext).get("action").asString())
          .isEqualTo("upgrade");
      DeployPlan upload =
          DeployPlan.plan(sender, DeployerKeys.of(next), DeployDestination.of(id), otherCode);
      assertThatThrownBy(
              () ->
                  upload.apply(
                      null,
                      () -> {
                        throw new IllegalStateException("crash");
                      }))
          .hasMessage("crash");
      assertThat(lagging.json("program deploy --abandon" + asNext).get("changed").asBoolean())
          .isTrue();
      assertThat(lagging.json("program set-authority " + owner + asNext).get("changed").asBoolean())
          .isTrue();
    }
    DeployedProgram program = DeployedProgram.require(limiter.chain().rpc(), id);
    assertThat(program.authority()).contains(owner.address());
    assertThat(program.image().sameCodeAs(BundledProgram.OWNER_LIMITER.image())).isTrue();
  }

  private FaultyProxy frozen(Address... accounts) {
    return limiter.proxy(new StaleNode(limiter.chain().url(), accounts).behindOneUrl());
  }

  /** The first read finds the present slot, and the second waits for a later one. */
  private void awaitNextSlot() {
    Rpc rpc = limiter.chain().rpc();
    rpc.reads().account(deployment.config());
    rpc.observe(rpc.newestSlot() + 1);
    rpc.reads().account(deployment.config());
  }

  private long balance(Keypair key) {
    return limiter.chain().rpc().reads().balance(key.address());
  }
}
