package dev.ratectl.chain.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Decision;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OperationTimeoutTest {
  private static final Duration SHORT = Duration.ofMillis(300);
  private static final Duration LONG = Duration.ofMinutes(1);

  private final TestLimiter limiter = TestLimiter.shared();

  @Test
  void anOperationThatTimesOutLeavesTheNextItsWholeTimeoutUnlikeTheSingleDeadline() {
    try (var proxy = limiter.proxy(call -> call.is("getBalance") ? call.hang() : call.forward())) {
      Rpc perOperation = rpc(SHORT, proxy.url());
      Rpc singleDeadline = FastChain.rpc(SHORT, proxy.url());
      for (Rpc rpc : List.of(perOperation, singleDeadline)) {
        assertThatThrownBy(() -> rpc.inOneOperation(() -> rpc.reads().balance(Address.ZERO)))
            .hasMessageContaining("did not answer in time");
      }

      assertThat(singleDeadline.timeLeft()).isZero();
      assertThat(perOperation.timeLeft()).isPositive();
      perOperation.allow(LONG);
      assertThat(perOperation.reads().account(ClusterClock.ADDRESS)).isPresent();
    }
  }

  /** No step takes as long as the timeout, but together they do. */
  @Test
  void theTimeoutCoversAWholeOperationAndNotEachRequest() {
    Keypair client = limiter.client();
    Actor admin = Actor.of(limiter.admin());
    List<String> slow = List.of("simulateTransaction", "getSignatureStatuses");
    try (var proxy =
        limiter.proxy(
            call -> {
              Thread.sleep(slow.contains(call.method()) ? 300 : 0);
              if (call.is("getSignatureStatuses")) {
                var confirmed = Map.of("slot", 1, "confirmationStatus", "finalized");
                return Reply.result(
                    Map.of("context", Map.of("slot", 1), "value", List.of(confirmed)));
              }
              // Nothing may land, or it could pause the limiter during a later test.
              return call.is("sendTransaction") ? call.acceptAndDrop() : call.forward();
            })) {
      var behind =
          new RateLimiter(new Sender(rpc(Duration.ofMillis(550), proxy.url())), limiter.program());
      var draft = behind.request(client, client);

      assertThatThrownBy(() -> behind.consume(draft)).hasMessageContaining("in time");
      assertThatThrownBy(() -> behind.sender().sendAll(List.of(draft, draft), sent -> {}))
          .hasMessageContaining("in time");
      assertThatThrownBy(() -> new Admin(behind).pause(admin)).hasMessageContaining("in time");
    }
  }

  @Test
  void threadsShareAClientWithoutSharingADeadline() throws Exception {
    Keypair client = limiter.client();
    Rpc rpc = rpc(Duration.ofNanos(1), limiter.chain().url());
    var shared = new RateLimiter(new Sender(rpc), limiter.program());
    ExecutorService threads = Executors.newFixedThreadPool(4);
    try {
      // These threads are born in an operation whose time is up, and must not stay bound by it.
      rpc.inOneOperation(() -> Stream.generate(() -> threads.submit(() -> 0)).limit(4).toList());
      rpc.allow(LONG);
      Callable<Decision> consume = () -> shared.consume(shared.request(client, client));
      for (Future<Decision> decision : threads.invokeAll(Collections.nCopies(8, consume))) {
        assertThat(decision.get()).isInstanceOf(Decision.Allowed.class);
      }

      rpc.allow(Duration.ofNanos(1));
      Duration left =
          rpc.inOneOperation(
              () -> {
                rpc.allow(LONG);
                assertThat(threads.submit(consume))
                    .succeedsWithin(LONG)
                    .isInstanceOf(Decision.Allowed.class);
                return rpc.inOneOperation(rpc::timeLeft);
              });
      assertThat(left).isZero();
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void aLongLivedClientComparesItsNodesAgain() throws InterruptedException {
    Pacing usual = FastChain.PACING;
    var pacing = new Pacing(SHORT, usual.hedge(), usual.poll(), usual.resend(), usual.backOff());
    try (var second = limiter.proxy(Call::forward)) {
      var nodes = Endpoint.parseList(limiter.chain().url() + "," + second.url());
      Rpc rpc = Rpc.withOperationTimeout(nodes, null, Commitment.CONFIRMED, LONG, pacing);
      rpc.reads().balance(Address.ZERO);
      int earlier = second.calls("getSlot").size();
      Thread.sleep(SHORT.toMillis());
      rpc.reads().balance(Address.ZERO);

      assertThat(second.calls("getSlot")).hasSizeGreaterThan(earlier);
    }
  }

  @Test
  void aTimeoutOfZeroIsRefused() {
    assertThatThrownBy(() -> Rpc.withOperationTimeout(limiter.chain().url(), Duration.ZERO))
        .hasMessageContaining("longer than zero");
  }

  private static Rpc rpc(Duration timeout, String url) {
    return Rpc.withOperationTimeout(
        Endpoint.parseList(url), null, Commitment.CONFIRMED, timeout, FastChain.PACING);
  }
}
