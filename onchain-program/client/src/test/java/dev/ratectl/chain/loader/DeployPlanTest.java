package dev.ratectl.chain.loader;

import static dev.ratectl.chain.TestChain.SOL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.loader.DeployPlan.Kind;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Faucet;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DeployPlanTest {
  private static final ProgramImage SMALL = BundledProgram.OWNER_LIMITER.image();
  private static final ProgramImage LARGE = BundledProgram.RATE_LIMITER.image();

  private final TestChain chain = TestChain.shared();
  private final Keypair authority = chain.funded();
  private final DeployerKeys keys = DeployerKeys.of(authority);
  private final DeployDestination programDestination =
      new DeployDestination.Derived(authority.address(), "test");

  @Test
  void aFirstDeploymentCostsWhatWasQuotedAndASecondSendsNothing() {
    Keypair payer = chain.funded();
    var sponsored = new DeployerKeys(authority, payer);
    DeployPlan plan = DeployPlan.plan(chain.sender(), sponsored, programDestination, SMALL);
    var sent = new AtomicInteger();

    plan.apply("first release", sent::incrementAndGet);

    assertThat(plan.kind()).isEqualTo(Kind.DEPLOY);
    assertThat(sent).hasValue(plan.cost().transactions());
    assertThat(balance(payer.address()))
        .isEqualTo(10 * SOL - plan.cost().rent() - plan.cost().fees());
    assertThat(balance(authority.address())).isEqualTo(10 * SOL);
    assertThat(deployed().authority()).contains(authority.address());
    assertThat(deployed().image().hash()).isEqualTo(SMALL.hash());
    assertThat(plan(SMALL).kind()).isEqualTo(Kind.NOTHING);
    assertThat(apply(SMALL)).isFalse();
  }

  @Test
  void codeThatAStolenUploadKeyWritesAtTheLastMomentIsNotDeployed() {
    Keypair uploadKey = Keypair.generate();
    var withUploadKey = new DeployerKeys(authority, authority, uploadKey);
    DeployPlan plan = DeployPlan.plan(chain.sender(), withUploadKey, programDestination, SMALL);
    Instruction tampering =
        UpgradeableLoader.write(
            plan.buffer().address(), uploadKey.address(), 4_000, "evil".getBytes(UTF_8));
    int lastWrite = plan.cost().transactions() - 2;
    var sent = new AtomicInteger();
    Runnable progress =
        () -> {
          if (sent.incrementAndGet() == lastWrite) {
            chain.sender().send(Draft.of(authority, tampering).signedBy(uploadKey));
          }
        };

    assertThatThrownBy(() -> plan.apply(null, progress))
        .hasFieldOrPropertyWithValue("code", "buffer_changed");

    assertThat(DeployedProgram.read(chain.rpc(), programDestination.address())).isEmpty();
    assertThatThrownBy(
            () -> chain.sender().send(Draft.of(authority, tampering).signedBy(uploadKey)))
        .hasMessageContaining("IncorrectAuthority");
  }

  @Test
  void anUpgradeMakesRoomForALargerImageAndLeavesNoTraceOfItInASmallerOne() {
    apply(SMALL);
    long before = balance(authority.address());
    DeployPlan growth = plan(LARGE);

    growth.apply(null, () -> {});

    assertThat(growth.kind()).isEqualTo(Kind.UPGRADE);
    assertThat(deployed().image().sameCodeAs(LARGE)).isTrue();
    assertThat(balance(authority.address()))
        .isEqualTo(before - growth.cost().rent() - growth.cost().fees());

    apply(SMALL);

    assertThat(deployed().image().sameCodeAs(SMALL)).isTrue();
    assertThat(buffer().lamports()).isZero();
  }

  @Test
  void anImageThatIsOneByteLargerGetsTheMinimumExtensionThatTheLoaderAllows() {
    apply(SMALL);
    byte[] longer = SMALL.slice(0, SMALL.size() + 1);
    longer[SMALL.size()] = 1;

    apply(new ProgramImage(longer));

    assertThat(deployed().image().size())
        .isEqualTo(SMALL.size() + UpgradeableLoader.MIN_EXTENSION_BYTES);
  }

  @Test
  void anInterruptedUploadResumesWhereItStopped() {
    int whole = plan(LARGE).cost().transactions();
    interrupt(LARGE, 5);

    DeployPlan rest = plan(LARGE);
    rest.apply(null, () -> {});

    assertThat(rest.buffer().isOpen()).isTrue();
    assertThat(rest.cost().transactions()).isLessThanOrEqualTo(whole - 5);
    assertThat(deployed().image().sameCodeAs(LARGE)).isTrue();
    assertThat(buffer().lamports()).isZero();
  }

  @Test
  void anInterruptBeforeTheWritesLetsNoneOfThemStart() {
    int whole = plan(LARGE).cost().transactions();

    interrupt(LARGE, 1);

    assertThat(plan(LARGE).cost().transactions()).isEqualTo(whole - 1);
  }

  @Test
  void theBufferOfAnotherImageIsReplacedAndItsDepositComesBack() {
    interrupt(LARGE, 1);
    long owned = balance(authority.address()) + buffer().lamports();
    DeployPlan plan = plan(SMALL);

    plan.apply(null, () -> {});

    assertThat(balance(authority.address()))
        .isEqualTo(owned - plan.cost().rent() - plan.cost().fees());
  }

  @Test
  void aLeftoverBufferIsClosedByTheNextDeploymentOrAuthorityTransfer() {
    apply(SMALL);
    interrupt(LARGE, 1);
    apply(SMALL);
    assertThat(buffer().lamports()).isZero();

    interrupt(LARGE, 1);
    transferAuthority(Optional.empty());

    assertThat(buffer().lamports()).isZero();
    assertThat(deployed().authority()).isEmpty();
    assertThatThrownBy(() -> plan(LARGE)).hasMessageContaining("is final");
  }

  @Test
  void anImageThatTheLoaderRefusesCostsOnlyFees() {
    DeployPlan plan = plan(new ProgramImage("no ELF file".getBytes(UTF_8)));

    assertThatThrownBy(() -> plan.apply(null, () -> {}))
        .hasMessageContaining("its deposit returned");

    assertThat(balance(authority.address())).isEqualTo(10 * SOL - plan.cost().fees());
  }

  @Test
  void lamportsSentToTheProgramOrItsBufferDoNotBlockIt() {
    for (Address address : List.of(programDestination.address(), buffer().address())) {
      Faucet.airdrop(chain.rpc(), address, SOL);
    }

    apply(SMALL);

    assertThat(deployed().image().sameCodeAs(SMALL)).isTrue();
  }

  @Test
  void aPayerNeedsExactlyWhatThePlanSays() {
    Keypair payer = Keypair.generate();
    var poor = new DeployerKeys(authority, payer);
    long needed = DeployPlan.plan(chain.sender(), poor, programDestination, SMALL).cost().needed();
    Faucet.airdrop(chain.rpc(), payer.address(), needed - 1);

    assertThatThrownBy(
            () ->
                DeployPlan.plan(chain.sender(), poor, programDestination, SMALL)
                    .apply(null, () -> {}))
        .hasMessageContaining("Send it 0.000000001 SOL or more. Nothing was sent.");

    chain
        .sender()
        .send(
            Draft.of(
                authority, NativeInstructions.transfer(authority.address(), payer.address(), 1)));
    DeployPlan.plan(chain.sender(), poor, programDestination, SMALL).apply(null, () -> {});
    assertThat(deployed().image().sameCodeAs(SMALL)).isTrue();
  }

  @Test
  void onceTheAuthorityIsTransferredAnUpgradeCanOnlyBeStagedForIt() {
    apply(SMALL);
    Keypair vault = chain.funded();
    transferAuthority(Optional.of(vault.address()));
    assertThatThrownBy(() -> plan(LARGE)).hasMessageContaining("Sign with " + vault);

    DeployPlan staging =
        DeployPlan.planStaging(chain.sender(), keys, programDestination.address(), LARGE);
    staging.apply(null, () -> {});

    assertThat(deployed().image().sameCodeAs(SMALL)).isTrue();
    assertThat(
            DeployPlan.planStaging(chain.sender(), keys, programDestination.address(), LARGE)
                .cost()
                .transactions())
        .isZero();
    chain
        .sender()
        .send(
            Draft.of(
                vault,
                UpgradeableLoader.upgrade(
                    programDestination.address(),
                    staging.buffer().address(),
                    DeployerKeys.of(vault))));
    assertThat(deployed().image().sameCodeAs(LARGE)).isTrue();
  }

  @Test
  void anAddressThatCannotTakeAProgramIsRefusedBeforeAnythingIsSent() {
    DeployDestination unsigned = DeployDestination.of(Keypair.generate().address());
    Faucet.airdrop(chain.rpc(), DeployedProgram.dataAddress(programDestination.address()), SOL);

    assertThatThrownBy(() -> plan(unsigned)).hasMessageContaining("--program-keypair");
    assertThatThrownBy(() -> plan(DeployDestination.of(authority)))
        .hasMessageContaining("would be lost");
    assertThatThrownBy(() -> plan(DeployDestination.of(NativeInstructions.MEMO)))
        .hasMessageContaining("not an upgradeable program");
    assertThatThrownBy(() -> plan(programDestination))
        .hasMessageContaining("someone sent lamports");
  }

  /** Stops a deployment as Ctrl-C would, once this many transactions are confirmed. */
  private void interrupt(ProgramImage image, int after) {
    DeployPlan plan = plan(image);
    Thread caller = Thread.currentThread();
    var sent = new AtomicInteger();
    Runnable progress =
        () -> {
          if (sent.incrementAndGet() == after) {
            caller.interrupt();
          }
        };
    try {
      assertThatThrownBy(() -> plan.apply(null, progress))
          .hasMessageContaining("did not change")
          .hasMessageContaining(plan.buffer().address().toString())
          .hasFieldOrPropertyWithValue("kind", ChainException.Kind.FAILED);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  private void transferAuthority(Optional<Address> successor) {
    chain
        .sender()
        .send(
            AuthorityTransferPlan.plan(chain.rpc(), keys, programDestination.address(), successor)
                .draft()
                .orElseThrow());
  }

  private DeployPlan plan(DeployDestination destination) {
    return DeployPlan.plan(chain.sender(), keys, destination, SMALL);
  }

  private DeployPlan plan(ProgramImage image) {
    return DeployPlan.plan(chain.sender(), keys, programDestination, image);
  }

  /** Whether anything was sent. */
  private boolean apply(ProgramImage image) {
    return plan(image).apply(null, () -> {}).isPresent();
  }

  private DeployedProgram deployed() {
    return DeployedProgram.require(chain.rpc(), programDestination.address());
  }

  private ProgramBuffer buffer() {
    return ProgramBuffer.read(chain.rpc(), keys, programDestination.address());
  }

  private long balance(Address address) {
    return chain.rpc().reads().balance(address);
  }
}
