package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Tests that no role goes to an address that can never sign. */
class RoleHoldersTest {
  private static final String SQUADS = "SQDS4ep65T869zMMBKyuUq6aD6EgTu8psMjkvj52pCf";

  @TempDir Path home;
  private TestOperator operator;
  private TestLimiter limiter;
  private final Address multisig =
      Address.parse(SQUADS).derive(Keypair.generate().address().bytes());
  private final Address vault = new SquadsVault(multisig, 0).vault();

  @BeforeEach
  void setUp() {
    operator = TestOperator.in(home);
    limiter = operator.limiter();
  }

  @ParameterizedTest
  @ValueSource(strings = {"program set-authority", "chain admin propose", "chain guardian set"})
  void aMultisigAndTheLimitersOwnAccountsAreRefusedEvenWithYes(String command) {
    var deployment = new Deployment(limiter.program());
    Address bucket = deployment.bucket(limiter.client().address());
    try (var proxy = limiter.proxy(withMultisig(List.of()))) {
      Cli cli = operator.through(proxy);

      assertThat(cli.run(command + " --yes", multisig).exits(64).err())
          .contains("Vault 0 is " + vault);
      for (Address own :
          List.of(
              limiter.program(),
              deployment.programData(),
              deployment.config(),
              deployment.adminLog(),
              bucket)) {
        assertThat(cli.run(command + " --yes", own).exits(64).err())
            .contains("is not a wallet", "limiter");
      }
      assertThat(proxy.sent()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"program set-authority", "chain admin propose", "chain guardian set"})
  void anotherProgramsAccountGetsAWarningAndAVaultDoesNot(String command) {
    assertThat(
            operator
                .cli()
                .run(command + " --dry-run", "SysvarC1ock11111111111111111111111111111111")
                .exits(0)
                .err())
        .contains("is not a wallet, but an account of the program Sysvar");
    assertThat(operator.cli().run(command + " --dry-run", vault).exits(0).err())
        .doesNotContain("not a wallet");
  }

  @Test
  void anExportRefusesTheMultisigItselfWithoutAskingANode() {
    try (var proxy = limiter.proxy(call -> Reply.http(500))) {
      assertThat(
              operator
                  .through(proxy)
                  .run("chain guardian set", multisig, "--multisig", multisig)
                  .exits(64)
                  .err())
          .contains(vault.toString());
      assertThat(proxy.calls()).isEmpty();
    }
  }

  @Test
  void aMultisigThatALaggingNodeHasNotSeenDoesNotBecomeTheUpgradeAuthority() {
    Keypair owner = limiter.chain().funded();
    Address id = limiter.chain().deploy(BundledProgram.OWNER_LIMITER, owner);
    FaultyProxy.Behaviour current = withMultisig(List.of());
    var caughtUp = new AtomicBoolean();
    try (var provider =
        limiter.proxy(
            call -> {
              caughtUp.compareAndSet(false, call.is("sendTransaction"));
              return caughtUp.get() ? current.answer(call) : call.forward();
            })) {
      Cli.Run run =
          operator
              .through(provider)
              .run(
                  "program set-authority --name owner-limiter --yes --limiter-program-id " + id,
                  multisig,
                  "--keypair",
                  operator.keyFile(owner));

      assertThat(run.exits(64).err())
          .contains("Vault 0 is " + vault, "only checked that the node is current, cost")
          .doesNotContain("Nothing was sent");
    }
    assertThat(DeployedProgram.require(limiter.chain().rpc(), id).authority())
        .contains(owner.address());
  }

  @Test
  void anExportChecksTheHolderEvenIfTheVaultDoesNotHaveItsRoleYet() {
    try (var proxy = limiter.proxy(withMultisig(List.of()))) {
      Address futureAdmin = Keypair.generate().address();

      Cli.Run run =
          operator.through(proxy).run("chain guardian set", multisig, "--multisig", futureAdmin);

      assertThat(run.exits(64).err()).contains("Vault 0 is " + vault);
    }
  }

  @Test
  void anExportWarnsUnlessItsMultisigHasTheAccountOfOne() {
    Keypair wallet = limiter.chain().funded();
    try (var proxy = limiter.proxy(withMultisig(List.of()))) {
      Cli cli = operator.through(proxy);

      assertThat(cli.run("pause --multisig", multisig).exits(0).err())
          .doesNotContain("not a Squads");
      assertThat(cli.run("pause --multisig", wallet).exits(0).err())
          .contains(wallet + " is a wallet or a vault, so it is not a Squads v4 multisig");
    }
  }

  @Test
  void aFileThatWasSignedOfflineIsCheckedWhenItIsSubmitted() {
    JsonNode nonce = operator.cli().json("chain nonce create");
    Path file = home.resolve("guardian.json");
    operator
        .cli()
        .run(
            "chain guardian set " + multisig + " --nonce " + nonce.get("address").asString(),
            "--blockhash",
            nonce.get("blockhash").asString(),
            "--out",
            file)
        .exits(0);
    try (var proxy = limiter.proxy(withMultisig(List.of()))) {
      assertThat(operator.through(proxy).run("chain submit", file).exits(64).err())
          .contains("Vault 0 is " + vault);
      assertThat(proxy.sent()).isEmpty();
    }
  }

  @Test
  void aDryRunForAnEmptyVaultLetsAMemberPayTheFeeButNotTheRent() {
    Keypair member = limiter.chain().funded();
    limiter.perform(new Action.SetGuardian(vault));
    try (var proxy =
        limiter.proxy(withMultisig(List.of(Keypair.generate().address(), member.address())))) {
      Cli cli = operator.through(proxy);

      assertThat(cli.run("pause --dry-run --multisig", multisig).exits(0).out())
          .contains("this would pause");
      assertThat(proxy.calls("simulateTransaction").get(0).transaction().message().signers())
          .containsExactly(member.address(), vault);
      assertThat(
              cli.run("client block", member, "--dry-run", "--multisig", multisig).exits(1).err())
          .contains("in rent, which the vault");
    }
    operator.cli().run("pause --dry-run --multisig", multisig).exits(0);
  }

  /** Adds a multisig's account to the cluster, which does not have the Squads program. */
  private FaultyProxy.Behaviour withMultisig(List<Address> members) {
    ByteWriter data =
        new ByteWriter()
            .bytes(AnchorDiscriminators.account("Multisig"))
            .bytes(new byte[86])
            .bool(true)
            .address(vault)
            .u8(255)
            .u32(members.size());
    members.forEach(member -> data.address(member).u8(7));
    var account =
        Map.of(
            "data",
            List.of(Base64.getEncoder().encodeToString(data.toBytes()), "base64"),
            "executable",
            false,
            "lamports",
            1,
            "owner",
            SQUADS);
    return call -> {
      Reply reply = call.forward();
      boolean asked =
          call.method().contains("Account")
              && call.params().get(0).toString().contains(multisig.toString());
      return asked
          ? Reply.result(
              Map.of(
                  "context",
                  reply.result().get("context"),
                  "value",
                  call.is("getAccountInfo") ? account : List.of(account)))
          : reply;
    };
  }
}
