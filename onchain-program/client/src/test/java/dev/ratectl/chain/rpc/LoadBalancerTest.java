package dev.ratectl.chain.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.StaleNode;
import dev.ratectl.chain.testing.TestLimiter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Tests providers whose faults a plain retry does not get past. */
class LoadBalancerTest {
  private final TestLimiter limiter = TestLimiter.shared();

  @Test
  void aPauseGetsThroughAStrictRoundRobinWithOneLaggingNode() {
    var lagging = new StaleNode(limiter.chain().url());
    var lastWasBlockhash = new AtomicBoolean();
    try (var provider =
        limiter.proxy(
            call -> {
              boolean alternates =
                  call.is("simulateTransaction") && lastWasBlockhash.getAndSet(false);
              if (call.is("getLatestBlockhash")) {
                lastWasBlockhash.set(true);
              }
              return alternates ? lagging.answer(call) : call.forward();
            })) {
      new Admin(through(provider, Duration.ofSeconds(20))).pause(Actor.of(limiter.admin()));
    }

    assertThat(limiter.config().paused()).isTrue();
  }

  @Test
  void aListCapInUnfamiliarWordsIsFoundAndRemembered() {
    List<Address> wallets = Stream.generate(() -> Keypair.generate().address()).limit(25).toList();
    try (var provider =
        limiter.proxy(
            call ->
                call.is("getMultipleAccounts") && call.params().get(0).items().size() > 3
                    ? Reply.error(-32000, "Your plan supports 3 accounts in a call")
                    : call.forward())) {
      Reads reads = through(provider, Duration.ofSeconds(20)).sender().rpc().reads();

      assertThat(reads.accounts(wallets)).hasSize(25);
      assertThat(provider.calls("getMultipleAccounts"))
          .filteredOn(call -> call.params().get(0).items().size() > 3)
          .hasSizeLessThanOrEqualTo(5);
    }
  }

  @Test
  void anUnknownOutcomeSaysThatTheNodeRefusedEverySend() {
    try (var provider =
        limiter.proxy(
            call ->
                call.is("sendTransaction")
                    ? Reply.error(-32005, "Node is busy")
                    : call.forward())) {
      Admin admin = new Admin(through(provider, Duration.ofSeconds(2)));

      assertThatThrownBy(() -> admin.pause(Actor.of(limiter.admin())))
          .hasMessageContaining("Node is busy");
    }
  }

  private RateLimiter through(FaultyProxy provider, Duration timeout) {
    return new RateLimiter(new Sender(FastChain.rpc(timeout, provider.url())), limiter.program());
  }
}
