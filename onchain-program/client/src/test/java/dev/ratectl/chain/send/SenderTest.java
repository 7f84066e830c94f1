package dev.ratectl.chain.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests faults that do not need a blockhash to expire, and so work on any node. */
class SenderTest {
  private static final Duration LONG_TIMEOUT = Duration.ofMinutes(2);

  private final TestLimiter limiter = TestLimiter.shared();
  private final Keypair client = limiter.client();
  private final Draft request = limiter.direct().request(client, client);

  @Test
  void theSimulationAsksForTheCommitmentAndTheSlotOfItsBlockhash() {
    var given = new AtomicLong();
    try (var proxy =
        limiter.proxy(
            call -> {
              Reply reply = call.forward();
              if (call.is("getLatestBlockhash")) {
                given.set(reply.result().get("context").get("slot").number());
              }
              return reply;
            })) {
      sender(proxy).send(request);

      Json simulation = proxy.calls("simulateTransaction").get(0).params().get(1);
      Json blockhash = proxy.calls("getLatestBlockhash").get(0).params().get(0);
      assertThat(simulation.get("commitment").text())
          .isEqualTo(blockhash.get("commitment").text())
          .isEqualTo("confirmed");
      assertThat(simulation.get("minContextSlot").number()).isEqualTo(given.get());
    }
  }

  @Test
  void twoRequestsOnOneBlockhashCountTwice() {
    try (var proxy = limiter.proxy(oneBlockhash())) {
      sender(proxy).send(request);
      sender(proxy).send(request);

      assertThat(blockhashes(proxy)).hasSize(1);
      assertThat(counted()).isEqualTo(2);
    }
  }

  @Test
  void pauseResumePauseOnOneBlockhashEndsPaused() {
    try (var proxy = limiter.proxy(oneBlockhash())) {
      for (boolean paused : List.of(true, false, true)) {
        Admin admin = new Admin(new RateLimiter(sender(proxy), limiter.program()));
        Actor actor = Actor.of(limiter.admin());
        assertThat(
                (paused ? admin.pause(actor) : admin.perform(new Action.SetPaused(false), actor))
                    .changed())
            .isTrue();
      }

      assertThat(blockhashes(proxy)).hasSize(1);
      assertThat(limiter.config().paused()).isTrue();
    }
  }

  @Test
  void aResendThatIsAlreadyProcessedIsASuccess() {
    var sends = new AtomicInteger();
    try (var proxy =
        limiter.proxy(
            call -> {
              if (call.is("sendTransaction") && sends.incrementAndGet() > 1) {
                return Reply.error(
                    -32002,
                    "Transaction simulation failed: This transaction has already been processed");
              }
              return call.is("getSignatureStatuses") && sends.get() < 2
                  ? noRecord(call)
                  : call.forward();
            })) {
      Receipt receipt = sender(proxy).send(request);

      assertThat(sends).hasValueGreaterThan(1);
      assertThat(proxy.sent()).containsExactly(receipt.signature());
      assertThat(counted()).isOne();
    }
  }

  @Test
  void itLandsOnceWhenTheFirstSendsAreDroppedAndStatusChecksGet429() {
    var sends = new AtomicInteger();
    var polls = new AtomicInteger();
    try (var proxy =
        limiter.proxy(
            call -> {
              if (call.is("sendTransaction") && sends.incrementAndGet() <= 3) {
                return call.acceptAndDrop();
              }
              boolean busy =
                  call.is("getSignatureStatuses")
                      && sends.get() > 3
                      && polls.incrementAndGet() <= 3;
              return busy ? Reply.http(429) : call.forward();
            })) {
      Receipt receipt = sender(proxy).send(request);

      assertThat(polls).hasValueGreaterThan(3);
      assertThat(proxy.sent()).containsExactly(receipt.signature());
      assertThat(counted()).isOne();
    }
  }

  @Test
  void aSendAnsweredWithExpiredThatLandedIsASuccess() {
    try (var proxy =
        limiter.proxy(
            call -> {
              Reply reply = call.forward();
              return call.is("sendTransaction")
                  ? Reply.error(-32002, "Blockhash not found")
                  : reply;
            })) {

      Receipt receipt = sender(proxy).send(request);

      assertThat(proxy.sent()).containsExactly(receipt.signature());
      assertThat(counted()).isOne();
    }
  }

  @Test
  void aTransactionThatFailsOnChainIsAFailureWithItsName() {
    try (var proxy =
        limiter.proxy(
            call -> {
              if (call.is("sendTransaction")) {
                limiter.perform(new Action.SetBlocked(client.address(), true));
              }
              return call.forward();
            })) {
      RejectedException rejected =
          catchThrowableOfType(RejectedException.class, () -> sender(proxy).send(request));

      assertThat(rejected.name()).isEqualTo("ClientBlocked");
      assertThat(rejected.kind()).isEqualTo(ChainException.Kind.FAILED);
      assertThat(proxy.sent()).containsExactly(rejected.landed().orElseThrow());
      assertThat(counted()).isZero();
    }
  }

  @Test
  void aSendThatEveryNodeRefusesOutrightIsAPlainFailure() {
    try (var proxy =
        limiter.proxy(call -> call.is("sendTransaction") ? Reply.http(403) : call.forward())) {
      ChainException failure =
          catchThrowableOfType(ChainException.class, () -> sender(proxy).send(request));

      assertThat(failure.kind()).isEqualTo(ChainException.Kind.FAILED);
      assertThat(failure).hasMessageContainingAll("HTTP 403", "Nothing was sent");
    }
  }

  @Test
  void anInterruptAfterSendingLeavesTheOutcomeUnknownAndNamesTheSignature()
      throws InterruptedException {
    try (var proxy =
        limiter.proxy(call -> call.is("sendTransaction") ? call.hang() : call.forward())) {
      var failure = new AtomicReference<ChainException>();
      var thread =
          new Thread(
              () ->
                  failure.set(
                      catchThrowableOfType(
                          ChainException.class, () -> sender(proxy).send(request))));
      thread.start();
      await().atMost(LONG_TIMEOUT).until(() -> !proxy.sent().isEmpty());
      thread.interrupt();
      thread.join();

      assertThat(failure.get().kind()).isEqualTo(ChainException.Kind.UNKNOWN);
      assertThat(failure.get())
          .hasMessageContainingAll("interrupted", proxy.sent().iterator().next().toString());
    }
  }

  @ParameterizedTest
  @CsvSource({"700, , 700", "90000000000, , 1000000", "700, 42, 42"})
  void thePriceFollowsRecentFeesUnderACapUnlessOneIsGiven(
      long recent, Integer given, int expected) {
    var fees = List.of(Map.of("slot", 1, "prioritizationFee", recent));
    try (var proxy =
        limiter.proxy(
            call -> call.is("getRecentPrioritizationFees") ? Reply.result(fees) : call.forward())) {
      Rpc rpc = FastChain.rpc(LONG_TIMEOUT, proxy.url());
      Sender sender = new Sender(rpc, given == null ? OptionalInt.empty() : OptionalInt.of(given));
      long before = limiter.chain().rpc().reads().balance(client.address());

      long quoted = sender.simulate(request).fee();
      Execution run = sender.send(request).execution();

      List<Instruction> sent =
          proxy.calls("sendTransaction").get(0).transaction().message().instructions();
      assertThat(sent).contains(NativeInstructions.computeUnitPrice(expected));
      assertThat(new ByteReader(Arrays.copyOfRange(sent.get(0).data(), 1, 5)).u32())
          .isBetween((int) run.computeUnits(), 5_000);
      assertThat(before - rpc.reads().balance(client.address()))
          .isEqualTo(run.fee())
          .isEqualTo(quoted);
    }
  }

  @Test
  void aPayerWithNoSolIsToldSo() {
    Keypair poor = Keypair.generate();

    assertThatThrownBy(() -> limiter.chain().sender().send(limiter.direct().request(client, poor)))
        .hasMessageContaining(poor.address() + " has no SOL");
  }

  private long counted() {
    return limiter.bucket(client).totalRequests();
  }

  private static Sender sender(FaultyProxy proxy) {
    return new Sender(FastChain.rpc(LONG_TIMEOUT, proxy.url()));
  }

  private static Reply noRecord(Call call) {
    Json context = call.forward().result().get("context");
    return Reply.result(Map.of("context", context, "value", Collections.singletonList(null)));
  }

  private static FaultyProxy.Behaviour oneBlockhash() {
    Map<String, Reply> pinned = new ConcurrentHashMap<>();
    return call ->
        call.is("getLatestBlockhash")
            ? pinned.computeIfAbsent("", unused -> call.forward())
            : call.forward();
  }

  private static Set<Blockhash> blockhashes(FaultyProxy proxy) {
    return proxy.calls("sendTransaction").stream()
        .map(call -> call.transaction().message().blockhash())
        .collect(Collectors.toSet());
  }
}
