package dev.ratectl.chain.send;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.ExternalSigner;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What the sender says when a signer outside the process fails after something was sent. */
class ExternalSigningTest {
  private final TestLimiter limiter = TestLimiter.shared();
  private final Keypair key = limiter.client();
  private final List<String> notes = Collections.synchronizedList(new ArrayList<>());
  private final AtomicInteger requests = new AtomicInteger();
  private Runnable whileSigning = () -> {};
  private final ExternalSigner signsOnce =
      new ExternalSigner(key.address(), "The signer", notes::add) {
        @Override
        protected Signature requestSignature(byte[] message) {
          if (requests.incrementAndGet() > 1) {
            throw ChainException.failed("signer_failed", "The signer is gone.");
          }
          whileSigning.run();
          return key.sign(message);
        }

        @Override
        public boolean needsApproval() {
          return false;
        }
      };
  private final Draft request = limiter.direct().request(signsOnce, signsOnce);

  @Test
  void afterAnExpiryTheFailureNamesTheAttemptThatWasSent() {
    try (var proxy = droppingAndAhead(160)) {
      ChainException failure =
          catchThrowableOfType(ChainException.class, () -> sender(proxy).send(request));

      String earlier = proxy.sent().iterator().next() + ", expired without landing";
      assertThat(failure.kind()).isEqualTo(ChainException.Kind.FAILED);
      assertThat(failure).hasMessageContainingAll("The signer is gone.", "not sent again", earlier);
      assertThat(notes).singleElement().asString().contains(earlier);
    }
  }

  @Test
  void anEarlierAttemptThatNoNodeCanRuleOutLeavesTheOutcomeUnknown() {
    try (var proxy = droppingAndAhead(400)) {
      ChainException failure =
          catchThrowableOfType(ChainException.class, () -> sender(proxy).sendUrgently(request));

      assertThat(failure.kind()).isEqualTo(ChainException.Kind.UNKNOWN);
      assertThat(failure)
          .hasMessageContainingAll(
              proxy.sent().iterator().next() + " was sent", "The signer is gone.");
    }
  }

  @Test
  void aBatchSaysHowManyWereConfirmedBeforeTheSignerFailed() {
    ChainException failure =
        catchThrowableOfType(
            ChainException.class,
            () -> limiter.chain().sender().sendAll(List.of(request, request), sent -> {}));

    assertThat(failure.kind()).isEqualTo(ChainException.Kind.FAILED);
    assertThat(failure)
        .hasMessageContainingAll("1 of 2 transactions are confirmed", "The signer is gone.");
    assertThat(limiter.bucket(key).totalRequests()).isOne();
  }

  @Test
  void aSignerThatUsesUpTheTimeoutIsBlamedInsteadOfTheNode() {
    try (var proxy = limiter.proxy(call -> call.forward())) {
      Sender sender = sender(proxy);
      whileSigning = () -> sender.rpc().allow(Duration.ZERO);

      ChainException failure =
          catchThrowableOfType(ChainException.class, () -> sender.send(request));

      assertThat(failure.code()).isEqualTo("signer_timeout");
      assertThat(failure).hasMessageContainingAll("waiting for the signature", "was not sent");
      assertThat(proxy.sent()).isEmpty();
    }
  }

  @Test
  void aNodeThatFailsBeforeTheSecondAttemptDoesNotHideTheFirst() {
    try (var dropping = droppingAndAhead(400);
        var proxy =
            new FaultyProxy(
                dropping.url(),
                call ->
                    call.is("simulateTransaction") && requests.get() > 0
                        ? Reply.http(403)
                        : call.forward())) {
      ChainException failure =
          catchThrowableOfType(ChainException.class, () -> sender(proxy).sendUrgently(request));

      assertThat(failure.kind()).isEqualTo(ChainException.Kind.UNKNOWN);
      assertThat(failure)
          .hasMessageContainingAll(proxy.sent().iterator().next() + " was sent", "403");
    }
  }

  @Test
  void aBatchTriesABrokenSignerOnlyOnceSoThatAWrongPinCannotLockAToken() {
    requests.set(1);

    ChainException failure =
        catchThrowableOfType(
            ChainException.class,
            () -> limiter.chain().sender().sendAll(Collections.nCopies(8, request), sent -> {}));

    assertThat(failure).hasMessageContainingAll("The signer is gone.", "was not sent");
    assertThat(requests).hasValue(2);
  }

  @Test
  void nobodyIsAskedToSignWhileAnotherKeyIsMissing() {
    Draft incomplete = limiter.direct().request(limiter.client().address(), signsOnce);

    assertThat(
            catchThrowableOfType(
                ChainException.class, () -> limiter.chain().sender().send(incomplete)))
        .hasMessageContaining("its key was not given");
    assertThat(requests).hasValue(0);
  }

  private FaultyProxy droppingAndAhead(int blocks) {
    var sends = new AtomicInteger();
    return limiter.proxy(
        call -> {
          if (call.is("sendTransaction")) {
            sends.incrementAndGet();
            return call.acceptAndDrop();
          }
          if (!call.is("getEpochInfo") || sends.get() == 0) {
            return call.forward();
          }
          Json info = call.forward().result();
          return Reply.result(
              Map.of(
                  "absoluteSlot",
                  info.get("absoluteSlot"),
                  "blockHeight",
                  info.get("blockHeight").number() + blocks));
        });
  }

  private static Sender sender(FaultyProxy proxy) {
    return new Sender(FastChain.rpc(Duration.ofMinutes(2), proxy.url()));
  }
}
