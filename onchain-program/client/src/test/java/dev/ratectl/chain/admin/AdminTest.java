package dev.ratectl.chain.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.rpc.Pacing;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Faucet;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.StaleNode;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.Instruction;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AdminTest {
  private static final Duration LONG_TIMEOUT = Duration.ofMinutes(2);

  private final TestLimiter limiter = TestLimiter.shared();
  private final Actor actor = Actor.of(limiter.admin());

  @Test
  void aPauseWaitsForNeitherAHungFirstNodeNorTheFeeEstimate() {
    Duration never = Duration.ofHours(1);
    var pacing =
        new Pacing(never, never, FastChain.PACING.poll(), never, FastChain.PACING.backOff());
    try (var hung = limiter.proxy(Call::hang);
        var healthy =
            limiter.proxy(
                call -> call.is("getRecentPrioritizationFees") ? call.hang() : call.forward())) {
      var nodes = Endpoint.parseList(hung.url() + "," + healthy.url());
      Rpc rpc =
          new Rpc(
              nodes, limiter.chain().rpc().cluster(), Commitment.CONFIRMED, LONG_TIMEOUT, pacing);

      assertThat(admin(rpc).pause(actor).changed()).isTrue();
      assertThat(rpc.timeLeft()).isPositive();
      assertThat(limiter.config().paused()).isTrue();
    }
  }

  @Test
  void aPauseGoesThroughWhenTheFirstNodeLagsAndShowsAnOldPause() {
    limiter.perform(new Action.SetPaused(true));
    try (var stale =
        limiter.proxy(
            new StaleNode(limiter.chain().url(), limiter.direct().deployment().config()))) {
      limiter.perform(new Action.SetPaused(false));
      assertThat(
              new RateLimiter(
                      new Sender(FastChain.rpc(LONG_TIMEOUT, stale.url())), limiter.program())
                  .config()
                  .paused())
          .isTrue();
      // The healthy node never finishes its simulation, so the pause depends on the stale node's.
      var first = new AtomicBoolean(true);
      try (var late =
          limiter.proxy(
              call ->
                  call.is("getLatestBlockhash") && first.getAndSet(false)
                      ? call.hang()
                      : call.forward())) {
        assertThat(
                admin(FastChain.rpc(LONG_TIMEOUT, stale.url(), late.url())).pause(actor).changed())
            .isTrue();
      }
      assertThat(limiter.config().paused()).isTrue();
    }
  }

  @Test
  void aResumeIsNotSkippedBecauseOfALaggingNode() {
    try (var stale =
        limiter.proxy(
            new StaleNode(limiter.chain().url(), limiter.direct().deployment().config()))) {

      limiter.perform(new Action.SetPaused(true));
      Rpc rpc = FastChain.rpc(LONG_TIMEOUT, stale.url(), limiter.chain().url());

      assertThat(admin(rpc).perform(new Action.SetPaused(false), actor).changed()).isTrue();
      assertThat(limiter.config().paused()).isFalse();
    }
  }

  @Test
  void aBatchPacksTenWalletsPerTransactionKeepsSeveralInFlightAndNeedsNoScan() {
    var inFlight = new CountDownLatch(3);
    try (var proxy =
        limiter.proxy(
            call -> {
              if (call.is("sendTransaction")) {
                inFlight.countDown();
                inFlight.await();
              }
              return call.is("getProgramAccounts") ? Reply.http(403) : call.forward();
            })) {
      Admin admin = admin(FastChain.rpc(LONG_TIMEOUT, proxy.url()));
      List<Action> blocks = blocks(40);
      var done = new AtomicInteger();

      Applied applied =
          admin.apply(
              admin.plan(
                  blocks, new Actor(limiter.admin(), limiter.admin(), "credential stuffing")),
              done::addAndGet);

      assertThat(applied.signatures()).hasSize(4);
      assertThat(done).hasValue(40);
      assertThat(admin.inForce(blocks, limiter.admin().address())).isTrue();
    }
  }

  @Test
  void runningAnInterruptedBatchAgainSendsOnlyWhatIsLeft() {
    List<Action> blocks = blocks(40);
    Set<Signature> admitted = new HashSet<>();
    try (var proxy =
        limiter.proxy(
            call -> {
              synchronized (admitted) {
                if (call.is("sendTransaction") && admitted.size() < 2) {
                  admitted.add(call.transaction().signature());
                }
                if (call.is("sendTransaction")
                    && !admitted.contains(call.transaction().signature())) {
                  return Reply.http(403);
                }
              }
              return call.forward();
            })) {
      Admin admin = admin(FastChain.rpc(LONG_TIMEOUT, proxy.url()));
      assertThatThrownBy(() -> admin.apply(admin.plan(blocks, actor), done -> {}))
          .hasMessageContaining("2 of 4 transactions are confirmed");
    }
    Admin admin = new Admin(limiter.direct());

    assertThat(admin.apply(admin.plan(blocks, actor), done -> {}).signatures()).hasSize(2);
    assertThat(admin.plan(blocks, actor).drafts()).isEmpty();
  }

  @Test
  void aBatchThatItsPayerCannotAffordIsRefusedWhole() {
    Keypair poor = Keypair.generate();
    Faucet.airdrop(limiter.chain().rpc(), poor.address(), 20_000_000);
    Admin admin = new Admin(limiter.direct());
    Plan plan = admin.plan(blocks(30), new Actor(limiter.admin(), poor, null));

    assertThatThrownBy(() -> admin.apply(plan, done -> {}))
        .hasMessageContainingAll("in rent", "Nothing was sent");
    assertThat(limiter.chain().rpc().reads().balance(poor.address())).isEqualTo(20_000_000);
  }

  @Test
  void theAnchorOriginalIsReadButNotAdministered() {
    Address config = limiter.direct().deployment().config();
    String whole =
        Base64.getEncoder()
            .encodeToString(limiter.chain().rpc().reads().account(config).orElseThrow().data());
    String original = whole.substring(0, 66 / 3 * 4);
    try (var proxy =
        limiter.proxy(
            call -> new Reply(200, call.forward().body().replace(whole, original), Map.of()))) {
      var old =
          new RateLimiter(new Sender(FastChain.rpc(LONG_TIMEOUT, proxy.url())), limiter.program());

      assertThat(old.config().original()).isTrue();
      assertThat(old.config().limits()).isEqualTo(TestLimiter.HIGH_LIMITS);
      assertThatThrownBy(() -> new Admin(old).perform(blocks(1).get(0), actor))
          .hasMessageContaining("original Anchor program");
      assertThat(proxy.sent()).isEmpty();
    }
  }

  @Test
  void everyActionReadsBackFromItsInstruction() {
    Address key = Keypair.generate().address();
    var codec = new AdminInstructions(limiter.direct().deployment());
    for (Action action :
        List.of(
            new Action.Initialize(TestLimiter.HIGH_LIMITS),
            new Action.SetPaused(true),
            new Action.SetPaused(false),
            new Action.SetLimits(new LimitChange(null, 7L, null, Mode.TOKEN_BUCKET)),
            new Action.SetBlocked(key, true),
            new Action.Reset(key),
            new Action.SetGuardian(key),
            new Action.SetGuardian(null),
            new Action.ProposeAdmin(key),
            new Action.AcceptAdmin(),
            new Action.ReclaimAdmin())) {
      Instruction instruction = codec.encode(List.of(action), actor).get(0);

      assertThat(codec.decode(instruction))
          .hasValue(new AdminInstructions.SignedAction(action, limiter.admin().address()));
      assertThat(instruction.accounts())
          .endsWith(AccountMeta.readOnly(limiter.direct().deployment().adminLog()));
    }
  }

  private Admin admin(Rpc rpc) {
    return new Admin(new RateLimiter(new Sender(rpc), limiter.program()));
  }

  private static List<Action> blocks(int count) {
    return Stream.<Action>generate(() -> new Action.SetBlocked(Keypair.generate().address(), true))
        .limit(count)
        .toList();
  }
}
