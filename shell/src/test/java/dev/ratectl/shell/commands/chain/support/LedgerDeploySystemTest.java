package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.SimulatedLedger.Choice;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A deployment has dozens of writes, which an upload key signs in place of the Ledger. */
class LedgerDeploySystemTest {
  private static final String DEPLOY = "program deploy --name owner-limiter";

  private final TestChain chain = TestChain.shared();
  private final Keypair authority = chain.funded();
  private final SimulatedLedger ledger = SimulatedLedger.holding(authority);
  private final Address program = BundledProgram.OWNER_LIMITER.defaultAddress(authority.address());
  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void connect() {
    cli =
        Cli.in(home)
            .with("RATECTL_URL", chain.url())
            .with("RATECTL_KEYPAIR", "usb://ledger?key=0/0");
  }

  @AfterEach
  void unplug() {
    ledger.close();
  }

  @Test
  void aDeploymentTakesTwoApprovalsAndCostsOnlyWhatItReports() {
    Cli.Run run = cli.run(DEPLOY + " -o json").exits(0);

    JsonNode result = run.json();
    assertThat(ledger.shown).hasSize(2);
    assertThat(run.err())
        .contains("deploy the program " + program, "upgrade authority " + authority)
        .doesNotContain("cannot read");
    assertThat(balance(authority))
        .isEqualTo(
            10 * TestChain.SOL
                - result.get("feeLamports").asLong()
                - result.at("/cost/rent").asLong());
    assertIsDeployedAndNothingIsLeft(program);

    Cli owner = cli.with("RATECTL_LIMITER_PROGRAM_ID", program);
    assertThat(owner.run("limiter init --limit 5 --window-duration 60").exits(0).err())
        .contains("5 requests per 60 seconds for " + authority);
    assertThat(owner.run("limiter check --limit 5 --window-duration 60").exits(0).err())
        .contains("spend a request of " + authority)
        .doesNotContain("cannot read");
    assertThat(
            owner
                .run("program set-authority --name owner-limiter --yes usb://ledger?key=1")
                .exits(0)
                .err())
        .contains("make " + ledger.keyAt("44'/501'/1'") + " the authority");
  }

  @Test
  void anUpgradeToALargerImageTakesThreeApprovals() {
    Address existing = chain.deploy(BundledProgram.OWNER_LIMITER, authority);

    assertThat(cli.run("program deploy --yes --program-id", existing).exits(0).err())
        .contains("extend the program " + existing, "upgrade the program " + existing);

    assertThat(ledger.shown).hasSize(3);
    cli.run("program verify --program-id", existing).exits(0);
    assertThat(balance(uploadKey())).isZero();
  }

  @Test
  void anInterruptedUploadResumesWithApprovalsForTheReadCheckAndTheLastStep() {
    interruptUpload(cli);

    cli.run(DEPLOY).exits(0);

    assertThat(ledger.shown).hasSize(3);
    assertIsDeployedAndNothingIsLeft(program);
  }

  @Test
  void anUploadThatAKeyFileBeganCanBeFinishedWithTheLedger() {
    Path file = home.resolve("authority.json");
    KeyFiles.write(authority, file);
    interruptUpload(cli.with("RATECTL_KEYPAIR", file));

    cli.run(DEPLOY).exits(0);

    assertThat(ledger.shown).hasSize(3);
    assertIsDeployedAndNothingIsLeft(program);
  }

  @Test
  void abandoningAnUploadReturnsAllButTheFees() {
    interruptUpload(cli);

    cli.run(DEPLOY + " --abandon").exits(0);

    assertThat(balance(uploadKey())).isZero();
    assertThat(balance(authority)).isGreaterThan(10 * TestChain.SOL - 200_000);
  }

  @Test
  void afterTheLastStepIsRejectedTheUploadIsNotRepeated() {
    ledger.person = number -> number == 2 ? Choice.REJECT : Choice.APPROVE;

    assertThat(cli.run(DEPLOY).exits(1).err())
        .contains("rejected on the Ledger", "again to resume");
    cli.run(DEPLOY).exits(0);

    assertThat(ledger.shown).hasSize(4);
    assertIsDeployedAndNothingIsLeft(program);
  }

  @Test
  void aStrangerWhoSendsDustToTheUploadKeyCannotStopTheDeployment() {
    sendDustDuringApprovalsFrom(2);

    assertThat(cli.run(DEPLOY).exits(0).err()).contains("The upload key's balance changed");

    assertThat(ledger.shown).hasSize(3);
    cli.run("program verify --name owner-limiter --limiter-program-id", program).exits(0);
  }

  @Test
  void aStrangerWhoSendsDustToTheUploadKeyCannotKeepTheDepositLocked() {
    interruptUpload(cli);
    sendDustDuringApprovalsFrom(2);

    cli.run(DEPLOY + " --abandon").exits(0);

    assertThat(balance(authority)).isGreaterThan(10 * TestChain.SOL - 3_000_000);
  }

  @Test
  void anInterruptedUpgradeIsShownAndIsClosedWhenTheAuthorityIsHandedOver() {
    Address existing = chain.deploy(BundledProgram.RATE_LIMITER, authority);
    Cli upgrader = cli.with("RATECTL_LIMITER_PROGRAM_ID", existing);
    long before = balance(authority);
    interruptUpload(upgrader);

    assertThat(upgrader.run("program show --name owner-limiter").exits(0).out())
        .contains("Open upload");
    upgrader.run("program set-authority --name owner-limiter --yes", chain.funded()).exits(0);

    assertThat(balance(uploadKey())).isZero();
    assertThat(balance(authority)).isGreaterThan(before - 200_000);
  }

  @Test
  void aMachineWithoutTheUploadKeySaysWhoHoldsTheDeposit() {
    interruptUpload(cli);
    Path file = home.resolve("authority.json");
    KeyFiles.write(authority, file);
    Cli elsewhere =
        Cli.in(home.resolve("other"))
            .with("RATECTL_URL", chain.url())
            .with("RATECTL_KEYPAIR", file);

    assertThat(elsewhere.run(DEPLOY).exits(1).err())
        .contains(uploadKey().toString(), "another machine");
    assertThat(elsewhere.run(DEPLOY + " --abandon").exits(0).err())
        .contains(uploadKey().toString(), "another machine");
  }

  @Test
  void theUploadKeyIsMentionedOnlyWhenItUploads() {
    assertThat(cli.run(DEPLOY + " --dry-run").exits(0).err()).doesNotContain("upload-keys");
    assertThat(cli.run(DEPLOY).exits(0).err()).contains("upload-keys");
    assertThat(cli.run(DEPLOY).exits(0).err()).doesNotContain("upload-keys");
  }

  private void sendDustDuringApprovalsFrom(int first) {
    Keypair stranger = chain.funded();
    ledger.person =
        number -> {
          if (number >= first) {
            Instruction dust =
                NativeInstructions.transfer(stranger.address(), uploadKey().address(), 1);
            chain.sender().send(Draft.of(stranger, dust));
          }
          return Choice.APPROVE;
        };
  }

  /** The node refuses to simulate anything after the buffer and a few writes. */
  private void interruptUpload(Cli uploader) {
    var simulations = new AtomicInteger();
    try (var node =
        new FaultyProxy(
            chain.url(),
            call ->
                call.is("simulateTransaction") && simulations.incrementAndGet() > 4
                    ? FaultyProxy.Reply.http(403)
                    : call.forward())) {
      assertThat(uploader.run(DEPLOY + " --yes --url", node.url()).exits(1).err())
          .contains("The upload stopped");
    }
  }

  private void assertIsDeployedAndNothingIsLeft(Address address) {
    cli.run("program verify --name owner-limiter --limiter-program-id", address).exits(0);
    assertThat(balance(uploadKey())).isZero();
  }

  private Keypair uploadKey() {
    return KeyFiles.read(home.resolve("ratectl/upload-keys/" + authority + ".json"));
  }

  private long balance(Keypair wallet) {
    return chain.rpc().reads().balance(wallet.address());
  }
}
