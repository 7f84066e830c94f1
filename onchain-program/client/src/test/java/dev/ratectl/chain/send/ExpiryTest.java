package dev.ratectl.chain.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.offline.NonceCreationPlan;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/**
 * Tests when it is safe to sign again. The proxy reports a greater block height than the real one,
 * so that a blockhash expires exactly when each case needs it to, on any node.
 */
class ExpiryTest {
  private final TestLimiter limiter = TestLimiter.shared();
  private final Keypair client = limiter.client();
  private final Draft request = limiter.direct().request(client, client);
  private final AtomicBoolean expiryReported = new AtomicBoolean();

  @Test
  void aTransactionThatLandedJustBeforeItExpiredIsASuccess() {
    try (var proxy =
        limiter.proxy(
            call ->
                switch (call.method()) {
                  case "getEpochInfo" -> hasLanded() ? ahead(call, 160) : call.forward();
                  case "getSignatureStatuses" ->
                      expiryReported.get() ? call.forward() : noRecord(call, 0);
                  default -> call.forward();
                })) {
      Receipt receipt = sender(proxy).send(request);

      assertThat(expiryReported).isTrue();
      assertThat(proxy.sent()).containsExactly(receipt.signature());
      assertThat(limiter.bucket(client).totalRequests()).isOne();
    }
  }

  @Test
  void aTransactionThatProvablyExpiredIsSignedAgainAndLandsOnce() {
    try (var proxy = limiter.proxy(dropFirstAndAdvance(160))) {
      Receipt receipt = sender(proxy).send(request);

      assertThat(proxy.sent()).hasSize(2).contains(receipt.signature());
      assertThat(limiter.bucket(client).totalRequests()).isOne();
    }
  }

  @Test
  void anExpiryBeyondTheStatusCacheIsUnknownAndIsNotSignedAgain() {
    try (var proxy = limiter.proxy(dropFirstAndAdvance(400))) {
      ChainException failure =
          catchThrowableOfType(ChainException.class, () -> sender(proxy).send(request));

      assertThat(failure.kind()).isEqualTo(ChainException.Kind.UNKNOWN);
      assertThat(proxy.sent())
          .singleElement()
          .satisfies(sent -> assertThat(failure).hasMessageContaining(sent.toString()));
    }
  }

  @Test
  void theLedgerIsSearchedForWhatTheStatusCacheHasForgotten() {
    try (var proxy =
        limiter.proxy(
            call ->
                switch (call.method()) {
                  case "getEpochInfo" -> hasLanded() ? ahead(call, 400) : call.forward();
                  case "getSignatureStatuses" ->
                      call.params().get(1).get("searchTransactionHistory").bool()
                          ? call.forward()
                          : noRecord(call, 0);
                  default -> call.forward();
                })) {
      Receipt receipt = sender(proxy).send(request);

      assertThat(proxy.sent()).containsExactly(receipt.signature());
    }
  }

  @Test
  void noRecordFromABackEndThatIsBehindProvesNothing() {
    var lookups = new AtomicInteger();
    try (var proxy =
        limiter.proxy(
            call ->
                switch (call.method()) {
                  case "getEpochInfo" -> ahead(call, 160);
                  case "getSignatureStatuses" -> {
                    boolean behind =
                        !expiryReported.get() || lookups.incrementAndGet() < 5 || !hasLanded();
                    yield behind ? noRecord(call, -20) : call.forward();
                  }
                  default -> call.forward();
                })) {
      Receipt receipt = sender(proxy).send(request);

      assertThat(proxy.sent()).containsExactly(receipt.signature());
    }
  }

  @Test
  void aPauseSignedOnALongExpiredBlockhashIsSignedAgain() {
    try (var proxy = limiter.proxy(dropFirstAndAdvance(400))) {
      new Admin(new RateLimiter(sender(proxy), limiter.program())).pause(Actor.of(limiter.admin()));

      assertThat(proxy.sent()).hasSize(2);
      assertThat(limiter.config().paused()).isTrue();
    }
  }

  @Test
  void aTransactionFailsIfItsNonceAdvancesBeforeItLands() {
    Sender direct = limiter.chain().sender();
    NonceCreationPlan nonce = NonceCreationPlan.plan(direct.rpc(), client, client.address());
    direct.send(nonce.draft());
    Instruction advance = NativeInstructions.advanceNonce(nonce.address(), client.address());
    Message message =
        request.compile(
            List.of(advance), NonceAccount.fetch(direct.rpc(), nonce.address()).value());
    var advanced = new AtomicBoolean();
    try (var proxy =
        limiter.proxy(
            call -> {
              if (call.is("sendTransaction") && !advanced.getAndSet(true)) {
                direct.send(Draft.of(client, advance));
              }
              return call.is("sendTransaction") ? call.acceptAndDrop() : call.forward();
            })) {
      ChainException failure =
          catchThrowableOfType(
              ChainException.class,
              () -> sender(proxy).submit(Transaction.unsigned(message).signedBy(List.of(client))));

      assertThat(failure.kind()).isEqualTo(ChainException.Kind.FAILED);
      assertThat(failure).hasMessageContaining("its nonce advanced");
    }
  }

  /**
   * Drops the first transaction, and reports a block height that is this many blocks ahead until a
   * second transaction is sent.
   */
  private FaultyProxy.Behaviour dropFirstAndAdvance(int blocks) {
    Set<Signature> seen = Collections.synchronizedSet(new LinkedHashSet<>());
    return call -> {
      if (call.is("sendTransaction")) {
        seen.add(call.transaction().signature());
        return call.transaction().signature().equals(seen.iterator().next())
            ? call.acceptAndDrop()
            : call.forward();
      }
      return call.is("getEpochInfo") && seen.size() == 1 ? ahead(call, blocks) : call.forward();
    };
  }

  private boolean hasLanded() {
    return limiter.bucket(client).totalRequests() > 0;
  }

  private Reply ahead(Call call, int blocks) {
    Json info = call.forward().result();
    expiryReported.set(true);
    return Reply.result(
        Map.of(
            "absoluteSlot",
            info.get("absoluteSlot"),
            "blockHeight",
            info.get("blockHeight").number() + blocks));
  }

  private static Reply noRecord(Call call, int slots) {
    long slot = call.forward().result().get("context").get("slot").number() + slots;
    return Reply.result(
        Map.of("context", Map.of("slot", slot), "value", Collections.singletonList(null)));
  }

  private static Sender sender(FaultyProxy proxy) {
    return new Sender(FastChain.rpc(Duration.ofMinutes(2), proxy.url()));
  }
}
