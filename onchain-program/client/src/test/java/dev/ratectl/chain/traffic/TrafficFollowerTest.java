package dev.ratectl.chain.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.testing.TestTraffic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TrafficFollowerTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private final TestLimiter limiter = TestLimiter.shared();
  private final TestTraffic traffic = new TestTraffic(limiter);
  private volatile FaultyProxy.Behaviour behaviour = Call::forward;
  private final FaultyProxy node = limiter.proxy(call -> behaviour.answer(call));

  @AfterEach
  void closeNode() {
    node.close();
  }

  @Test
  void returnsEachRequestSinceTheStartOnceAndFetchesNoFailure() {
    traffic.consume(7);
    TrafficFollower follower = follow(node.url());
    traffic.consume(2);
    traffic.fail();
    traffic.mention();

    assertThat(follower.poll(TIMEOUT).requests()).hasSize(2);
    assertThat(follower.poll(TIMEOUT).requests()).isEmpty();
    traffic.consume(3);
    assertThat(follower.poll(TIMEOUT).requests()).hasSize(3);
    assertThat(node.calls("getTransaction")).hasSize(3);
  }

  @Test
  void aStaleListAnOutageAndAFailoverNeitherRepeatNorLoseARequest() {
    try (FaultyProxy second = limiter.proxy(call -> behaviour.answer(call))) {
      TrafficFollower follower = follow(node.url() + "," + second.url());
      traffic.consume(1);
      assertThat(follower.poll(TIMEOUT).requests()).hasSize(1);
      // The client keeps to the node that answered it first, which can be either.
      FaultyProxy inUse = node.calls("getSignaturesForAddress").isEmpty() ? second : node;
      Reply stale = lastListing(inUse).forward();
      traffic.consume(2);
      assertThat(follower.poll(TIMEOUT).requests()).hasSize(2);

      traffic.consume(4);
      behaviour = call -> isFirstPage(call) ? stale : call.forward();
      assertThat(follower.poll(TIMEOUT).requests()).isEmpty();
      behaviour = call -> Reply.error(-32011, "Transaction history is not available");
      assertThatThrownBy(() -> follower.poll(TIMEOUT)).isInstanceOf(ChainException.class);
      behaviour = Call::forward;
      inUse.close();
      assertThat(follower.poll(TIMEOUT).requests()).hasSize(4);
    }
  }

  @Test
  void aTransactionThatCannotBeFetchedWaitsWithoutHoldingUpTheOthers() {
    TrafficFollower follower = follow(node.url());
    traffic.consume(1);
    behaviour = call -> call.is("getTransaction") ? Reply.result(null) : call.forward();
    assertThat(follower.poll(TIMEOUT).requests()).isEmpty();
    String missing = node.calls("getTransaction").get(0).params().get(0).text();
    behaviour =
        call ->
            call.params().toString().contains("[\"" + missing)
                ? Reply.result(null)
                : call.forward();
    traffic.consume(2);

    TrafficUpdate update = follower.poll(TIMEOUT);

    assertThat(update.requests()).hasSize(2);
    assertThat(update.backlog().transactions()).isEqualTo(1);
    assertThat(update.backlog().failure()).hasMessageContaining(missing);
    behaviour = Call::forward;
    assertThat(follower.poll(TIMEOUT).requests()).hasSize(1);
  }

  @Test
  void aListThatIsTooLongForOnePollIsFinishedByLaterOnes() {
    TrafficFollower follower = follow(node.url());
    traffic.consume(3);
    for (int i = 0; i < 4; i++) {
      traffic.fail();
    }
    behaviour =
        call ->
            call.is("getSignaturesForAddress")
                ? Reply.result(call.forward().result().items().stream().limit(1).toList())
                : call.forward();

    TrafficUpdate first = follower.poll(Duration.ZERO);

    assertThat(first.requests()).isEmpty();
    assertThat(first.backlog().outOfTime()).isTrue();
    assertThat(first.backlog().age()).isPositive();
    TrafficUpdate second = follower.poll(TIMEOUT);
    assertThat(second.requests()).hasSize(3);
    assertThat(second.backlog().age()).isZero();
  }

  @Test
  void aListThatEndsBeforeAKnownTransactionIsAskedForAgain() {
    TrafficFollower follower = follow(node.url());
    traffic.consume(3);
    long slot = confirmedSlot();
    await().until(() -> confirmedSlot() > slot);
    traffic.consume(2);
    // Behind a load balancer, a node that has not indexed `before` yet answers with nothing.
    behaviour =
        call ->
            call.is("getSignaturesForAddress")
                ? Reply.result(
                    call.forward().result().items().stream()
                        .limit(isFirstPage(call) ? 1 : 0)
                        .toList())
                : call.forward();

    TrafficUpdate first = follower.poll(TIMEOUT);
    behaviour = call -> isFirstPage(call) ? Reply.result(List.of()) : call.forward();

    assertThat(first.requests()).hasSize(2);
    assertThat(first.backlog().failure()).hasMessageContaining("ends too early");
    assertThat(follower.poll(TIMEOUT).requests()).hasSize(3);
  }

  @Test
  void aBacklogThatIsGivenUpIsReportedOnce() {
    Rpc rpc = Rpc.withOperationTimeout(node.url(), TIMEOUT);
    var follower = TrafficFollower.start(rpc, new Deployment(limiter.program()), Duration.ZERO);
    traffic.consume(1);
    behaviour = call -> call.is("getTransaction") ? Reply.result(null) : call.forward();
    assertThat(follower.poll(TIMEOUT).backlog().skipped()).isFalse();

    behaviour = call -> Reply.error(-32011, "Transaction history is not available");
    assertThatThrownBy(() -> follower.poll(TIMEOUT)).isInstanceOf(ChainException.class);
    behaviour = Call::forward;

    assertThat(follower.poll(TIMEOUT).backlog().skipped()).isTrue();
    assertThat(follower.poll(TIMEOUT).backlog().skipped()).isFalse();
  }

  @Test
  void inABacklogItReadsBothEndsAndAPauseBeforeTheJunk() {
    TrafficFollower follower = follow(node.url());
    traffic.consume(1);
    sendJunk();
    limiter.perform(new Action.SetPaused(true));
    limiter.perform(new Action.SetPaused(false));
    sendJunk();
    traffic.consume(2);

    // With no time, each of the threads makes one fetch.
    TrafficUpdate update = follower.poll(Duration.ZERO);

    assertThat(update.requests()).hasSize(3);
    assertThat(update.lastPauseSlot()).isPositive().isLessThanOrEqualTo(update.lastResumeSlot());
    assertThat(update.backlog().transactions()).isPositive();
  }

  private void sendJunk() {
    for (int i = 0; i <= TrafficFollower.CONCURRENT_FETCHES / 2; i++) {
      traffic.mention();
    }
  }

  private long confirmedSlot() {
    var confirmed = List.of(Map.of("commitment", "confirmed"));
    return limiter.chain().rpc().nodes().call("getSlot", confirmed, Json::number);
  }

  private TrafficFollower follow(String urls) {
    return TrafficFollower.start(
        Rpc.withOperationTimeout(urls, TIMEOUT),
        new Deployment(limiter.program()),
        Duration.ofMinutes(5));
  }

  private static Call lastListing(FaultyProxy node) {
    List<Call> listings = node.calls().stream().filter(TrafficFollowerTest::isFirstPage).toList();
    return listings.get(listings.size() - 1);
  }

  private static boolean isFirstPage(Call call) {
    Json before = call.params().get(1).get("before");
    return call.is("getSignaturesForAddress") && before.isNull();
  }
}
