package dev.ratectl.shell.commands.chain.program;

import static dev.ratectl.chain.TestChain.SOL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.loader.DeployDestination;
import dev.ratectl.chain.loader.DeployPlan;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.loader.ProgramImage;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ProgramCommandsSystemTest {
  private final TestChain chain = TestChain.shared();
  private final Keypair admin = chain.funded();
  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void makeProfile() {
    cli = Cli.in(home);
    cli.run("profile add devnet --url", chain.url(), "--keypair", fileOf(admin)).exits(0);
    cli.run("profile use devnet").exits(0);
  }

  @Test
  void aNewProgramIsPricedDeployedRememberedVerifiedAndMadeFinal() {
    JsonNode preview = cli.json("program deploy --dry-run");
    assertThat(preview.get("changed").asBoolean()).isFalse();
    assertThat(balanceOf(admin)).isEqualTo(10 * SOL);

    Cli.Run deploy =
        cli.run(
                "program deploy --with-compute-unit-price 0 --reason",
                "x".repeat(Draft.MAX_MEMO_BYTES))
            .exits(0);

    JsonNode cost = preview.get("cost");
    assertThat(balanceOf(admin))
        .isEqualTo(10 * SOL - cost.get("rent").asLong() - cost.get("fees").asLong());
    assertThat(deploy.err()).contains("Profile devnet", "Balance needed", "now uses this program");
    assertThat(deploy.out())
        .contains("Deployed rate-limiter at " + preview.get("programId").asString());
    assertThat(cli.json("program deploy").get("signature").isNull()).isTrue();
    assertThat(cli.json("program verify").get("matches").asBoolean()).isTrue();
    assertThat(cli.json("program show").get("upgradeAuthority").asString())
        .isEqualTo(admin.toString());

    assertThat(cli.run("program set-authority --final --yes").exits(1).err())
        .contains("chain init");
    cli.run("chain init --max-requests 5 --window 60s --burst 5").exits(0);
    assertThat(cli.run("program set-authority --final").exits(1).err()).contains("--yes");
    assertThat(cli.answering("n").run("program set-authority --final").exits(1).err())
        .containsPattern("Admin +" + admin);
    assertThat(cli.json("program set-authority --final --dry-run").get("feeLamports").asLong())
        .isPositive();
    assertThat(cli.json("program set-authority --final --yes").get("changed").asBoolean()).isTrue();
    assertThat(cli.json("program set-authority --final").get("changed").asBoolean()).isFalse();
    assertThat(cli.run("program show").exits(0).out()).contains("the program is final");
  }

  @Test
  void oneCommandDeploysInitialisesAndVerifiesTheAdmin() {
    String command = "program deploy --init --max-requests 5 --window 1m";
    assertThat(cli.run(command + " --dry-run").exits(0).out()).contains("then initialise");

    JsonNode result = cli.json(command);

    assertThat(result.get("init").get("config").get("admin").asString())
        .isEqualTo(admin.toString());
    assertThat(cli.json("chain show").get("maxRequests").asLong()).isEqualTo(5);
    long rent =
        result.get("cost").get("rent").asLong() + chain.rpc().reads().rent(GlobalConfig.SIZE);
    assertThat(balanceOf(admin)).isEqualTo(10 * SOL - rent - result.get("feeLamports").asLong());
    assertThat(cli.json(command).get("changed").asBoolean()).isFalse();
    assertThat(cli.run(command + " --burst 9").exits(1).err()).contains("chain set");
  }

  @Test
  void aStrangerWhoInitialisesFirstIsNamed() {
    Keypair stranger = chain.funded();
    Address id = BundledProgram.RATE_LIMITER.defaultAddress(admin.address());
    var limiter = new RateLimiter(chain.sender(), id);
    try (var proxy =
        new FaultyProxy(
            chain.url(),
            call -> {
              if (call.is("sendTransaction")
                  && call.transaction().message().instructions().stream()
                      .anyMatch(instruction -> instruction.program().equals(id))
                  && limiter.findConfig().isEmpty()) {
                new Admin(limiter)
                    .perform(new Action.Initialize(TestLimiter.HIGH_LIMITS), Actor.of(stranger));
              }
              return call.forward();
            })) {
      Cli.Run run =
          cli.run("program deploy --init --max-requests 5 --window 1m --url", proxy.url());

      assertThat(run.exits(1).err())
          .contains(
              "The program is deployed at " + id,
              stranger + " as its admin",
              "chain admin reclaim");
    }
  }

  @Test
  void anotherProgramIsReplacedOnlyWhenNamedAndAgreedTo() throws IOException {
    Address id = BundledProgram.OWNER_LIMITER.defaultAddress(admin.address());
    var where = new DeployDestination.Derived(admin.address(), "owner-limiter");
    DeployPlan.plan(chain.sender(), DeployerKeys.of(admin), where, rewards()).apply(null, () -> {});
    Cli named = cli.with("RATECTL_LIMITER_PROGRAM_ID", id);

    assertThat(cli.run("program deploy --name owner-limiter").exits(64).err())
        .contains("--limiter-program-id " + id);
    assertThat(named.run("program deploy --name owner-limiter").exits(1).err())
        .contains("A different program is deployed");
    named.run("program verify --name owner-limiter").exits(2);

    assertThat(named.json("program deploy --name owner-limiter --yes").get("action").asString())
        .isEqualTo("upgrade");
    named.run("program verify --name owner-limiter").exits(0);
  }

  @Test
  void afterAHandoverTheOldKeyCanOnlyStageAnUpgrade() throws IOException {
    Cli named = cli.with("RATECTL_LIMITER_PROGRAM_ID", chain.deploy(rewards(), admin));
    Address vault = Keypair.generate().address();

    assertThat(named.run("program set-authority --name owner-limiter", vault).exits(1).err())
        .contains("You cannot undo this");
    assertThat(
            named
                .answering("y")
                .run("program set-authority --name owner-limiter", vault)
                .exits(0)
                .err())
        .contains("cannot confirm that it can sign");

    assertThat(named.run("program deploy --name owner-limiter --yes").exits(1).err())
        .contains("Sign with " + vault, "--stage --multisig");
    JsonNode staged = named.json("program deploy --name owner-limiter --stage --yes");
    assertThat(staged.get("upgradeAuthority").asString()).isEqualTo(vault.toString());
    named.run("program verify --name owner-limiter").exits(2);
  }

  @Test
  void anInterruptedUploadCanBeAbandoned() {
    Keypair program = Keypair.generate();
    DeployPlan plan =
        BundledProgram.OWNER_LIMITER.planDeployment(
            chain.sender(), DeployerKeys.of(admin), program);
    Runnable crash =
        () -> {
          throw new IllegalStateException("after the first transaction");
        };
    assertThatIllegalStateException().isThrownBy(() -> plan.apply(null, crash));
    String abandon =
        "program deploy --name owner-limiter --abandon --with-compute-unit-price 0 --program-keypair";
    Path key = fileOf(program);

    assertThat(cli.json(abandon, key, "--dry-run").get("lamports").asLong()).isPositive();
    assertThat(cli.json(abandon, key).get("changed").asBoolean()).isTrue();

    assertThat(balanceOf(admin)).isEqualTo(10 * SOL - 2 * 5_000);
    assertThat(cli.json(abandon, key).get("changed").asBoolean()).isFalse();
  }

  @Test
  void aPayerWithTooLittleSeesTheCostAndSendsNothing() {
    Cli.Run run =
        cli.run("program deploy --dry-run --fee-payer", fileOf(Keypair.generate())).exits(1);

    assertThat(run.out()).contains("Balance needed", "the payer has 0 SOL");
    assertThat(run.err()).contains("Nothing was sent");
  }

  @Test
  void badInputSendsNothing() {
    Address other = Keypair.generate().address();

    cli.run("program show").exits(64);
    cli.run("program deploy --name rewards").exits(64);
    cli.run("program deploy --stage --abandon").exits(64);
    cli.run("program deploy --init").exits(64);
    cli.run("program deploy --max-requests 5 --window 1m").exits(64);
    cli.run("program deploy --name owner-limiter --init --max-requests 5 --window 1m").exits(64);
    cli.run("program deploy --keypair", admin).exits(64);
    cli.run("program deploy --reason", "x".repeat(Draft.MAX_MEMO_BYTES + 1)).exits(64);
    cli.run("program deploy --program-id", other, "--program-keypair", fileOf(Keypair.generate()))
        .exits(64);
    cli.run("program set-authority --program-id", other).exits(64);
    cli.run("program set-authority --final --program-id", other, other).exits(64);
    cli.run("program set-authority --yes --program-id", other, Address.ZERO).exits(64);
    assertThat(cli.run("program verify --program-id", other).exits(1).err())
        .contains("No program is deployed");

    assertThat(balanceOf(admin)).isEqualTo(10 * SOL);
  }

  private Path fileOf(Keypair key) {
    Path file = home.resolve(key + ".json");
    KeyFiles.write(key, file);
    return file;
  }

  private long balanceOf(Keypair wallet) {
    return chain.rpc().reads().balance(wallet.address());
  }

  private static ProgramImage rewards() throws IOException {
    return new ProgramImage(
        Files.readAllBytes(Cli.checkout().resolve("onchain-program/dist/rewards.so")));
  }
}
