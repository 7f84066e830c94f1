package dev.ratectl.chain.send;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.offline.TransactionPresigner;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Tests what a transaction bids for a place in a block. */
class PriorityTest {
  private static final int SET_UNIT_PRICE = 3;
  private static final int SET_DATA_LIMIT = 4;
  private static final int MIB = 1 << 20;
  private static final Address LOADER =
      Address.parse("BPFLoaderUpgradeab1e11111111111111111111111");

  private final TestLimiter limiter = TestLimiter.shared();
  private final Actor actor = Actor.of(limiter.admin());
  private final Action block = new Action.SetBlocked(Keypair.generate().address(), true);

  @Test
  void aPauseAsksForAtMostOneMebibyteMoreThanItLoads() {
    try (var proxy = limiter.proxy(Call::forward)) {
      admin(proxy, OptionalInt.empty()).pause(actor);

      long loaded =
          proxy
              .calls("simulateTransaction")
              .get(0)
              .forward()
              .result()
              .get("value")
              .get("loadedAccountsDataSize")
              .number();
      assertThat(sentValues(proxy, SET_DATA_LIMIT))
          .singleElement()
          .satisfies(limit -> assertThat(limit - loaded).isBetween(1L, (long) MIB));
    }
  }

  @Test
  void aPauseIsSignedAgainWhenAStrangerExtendsTheProgramAfterTheSimulation() {
    TestLimiter own = TestLimiter.deploy(limiter.chain());
    Keypair stranger = own.chain().funded();
    var extended = new AtomicBoolean();
    try (var proxy =
        own.proxy(
            call -> {
              if (call.is("sendTransaction")) {
                synchronized (extended) {
                  if (!extended.getAndSet(true)) {
                    extend(own, stranger, MIB + 1);
                  }
                }
              }
              return call.forward();
            })) {
      long balance = own.chain().rpc().reads().balance(own.admin().address());
      var sender = new Sender(FastChain.rpc(Duration.ofMinutes(2), proxy.url()));

      Applied applied =
          new Admin(new RateLimiter(sender, own.program())).pause(Actor.of(own.admin()));

      assertThat(own.config().paused()).isTrue();
      assertThat(sentValues(proxy, SET_DATA_LIMIT))
          .hasSize(2)
          .last()
          .satisfies(limit -> assertThat(limit).isGreaterThan(10 * MIB));
      assertThat(applied.fee())
          .isEqualTo(balance - sender.rpc().reads().balance(own.admin().address()));
    }
  }

  @Test
  void onAPublicClusterAPauseAndABlockPayAMinimumPriceAndAResumeDoesNot() {
    try (var proxy = limiter.proxy(quietMainnet())) {
      Admin admin = admin(proxy, OptionalInt.empty());
      admin.pause(actor);
      admin.perform(block, actor);
      admin.perform(new Action.SetPaused(false), actor);

      List<Integer> prices = sentValues(proxy, SET_UNIT_PRICE);
      assertThat(prices.get(0)).isGreaterThanOrEqualTo(200_000);
      assertThat(prices.subList(1, prices.size())).containsExactly(200_000, 0);
    }
  }

  @Test
  void eachExpiryRaisesThePriceOfABlockUpToALimit() {
    try (var proxy = limiter.proxy(expireFirst(4))) {
      admin(proxy, OptionalInt.empty()).perform(block, actor);

      assertThat(sentValues(proxy, SET_UNIT_PRICE))
          .containsExactly(200_000, 1_000_000, 5_000_000, 5_000_000, 5_000_000);
    }
  }

  @Test
  void aPriceThatTheUserGaveIsNeverRaised() {
    try (var proxy = limiter.proxy(expireFirst(1))) {
      admin(proxy, OptionalInt.of(7)).perform(block, actor);

      assertThat(sentValues(proxy, SET_UNIT_PRICE)).containsExactly(7, 7);
    }
  }

  @Test
  void aPauseSignedAheadSurvivesTheLargestProgramAndPaysTheMinimumPriceOnAPublicCluster() {
    Transaction onPublic = presignPause(true);

    assertThat(budgetValue(onPublic, SET_DATA_LIMIT)).isGreaterThan(11 * MIB);
    assertThat(budgetValue(onPublic, SET_UNIT_PRICE)).isEqualTo(200_000);
    assertThat(budgetValue(presignPause(false), SET_UNIT_PRICE)).isZero();
  }

  private Transaction presignPause(boolean isPublicCluster) {
    return new TransactionPresigner(Blockhash.NONE, null, limiter.admin(), isPublicCluster)
        .sign(
            new Deployment(limiter.program()),
            List.of(new Action.SetPaused(true)),
            actor,
            OptionalInt.empty());
  }

  private static void extend(TestLimiter target, Keypair payer, int bytes) {
    var accounts =
        List.of(
            AccountMeta.writable(new Deployment(target.program()).programData()),
            AccountMeta.writable(target.program()),
            AccountMeta.readOnly(NativeInstructions.SYSTEM),
            AccountMeta.writableSigner(payer.address()));
    var extend = new Instruction(LOADER, accounts, new ByteWriter().u32(6).u32(bytes).toBytes());
    Rpc rpc = target.chain().rpc();
    // An extended program can be called again from the next slot.
    rpc.observe(target.chain().sender().send(Draft.of(payer, extend)).slot() + 1);
    target.config();
  }

  /** Mainnet, as it usually reports its fees: the lowest in every slot is 0. */
  private static FaultyProxy.Behaviour quietMainnet() {
    return call ->
        call.is("getRecentPrioritizationFees")
            ? Reply.result(List.of(Map.of("slot", 1, "prioritizationFee", 0)))
            : FaultyProxy.posingAs(Cluster.MAINNET).answer(call);
  }

  /** Drops the first transactions, and reports that the blockhash of each has expired. */
  private static FaultyProxy.Behaviour expireFirst(int count) {
    Set<Signature> seen = ConcurrentHashMap.newKeySet();
    return call -> {
      if (call.is("sendTransaction")) {
        seen.add(call.transaction().signature());
        return seen.size() <= count ? call.acceptAndDrop() : call.forward();
      }
      if (call.is("getEpochInfo") && seen.size() <= count) {
        Json info = call.forward().result();
        return Reply.result(
            Map.of(
                "absoluteSlot",
                info.get("absoluteSlot"),
                "blockHeight",
                info.get("blockHeight").number() + 160));
      }
      return quietMainnet().answer(call);
    };
  }

  private Admin admin(FaultyProxy proxy, OptionalInt price) {
    Rpc rpc = FastChain.rpc(Duration.ofMinutes(2), proxy.url());
    return new Admin(new RateLimiter(new Sender(rpc, price), limiter.program()));
  }

  private static List<Integer> sentValues(FaultyProxy proxy, int tag) {
    var values = new LinkedHashMap<Signature, Integer>();
    for (Call call : proxy.calls("sendTransaction")) {
      values.put(call.transaction().signature(), budgetValue(call.transaction(), tag));
    }
    return List.copyOf(values.values());
  }

  private static int budgetValue(Transaction transaction, int tag) {
    for (Instruction instruction : transaction.message().instructions()) {
      var in = new ByteReader(instruction.data());
      if (instruction.program().equals(NativeInstructions.COMPUTE_BUDGET) && in.u8() == tag) {
        return in.u32();
      }
    }
    return 0;
  }
}
