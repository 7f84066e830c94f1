package dev.ratectl.chain.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.history.AdminHistory;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A provider's plan allows only short lists. */
class ListCapTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final String ACCOUNTS = "getMultipleAccounts";

  private final TestChain chain = TestChain.shared();
  private final Address nobody = Keypair.generate().address();

  /** The first three are the words of QuickNode, PublicNode and Agave. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          5  | 5 | 413 | -32615 | getMultipleAccounts is limited to a 5 range, upgrade from discover plan
          10 | 8 | 403 | -32602 | Request blocked. Details: blocked parameter: params.0.#
          7  | 7 | 200 | -32602 | Too many inputs provided; max 7
          4  | 4 | 200 | -32600 | Too many accounts requested (30 pubkeys)
          4  | 3 | 200 | -32000 | Batch size exceeds the limit of 20
          1  | 1 | 413 | 0      | ''
          """)
  void accountsAreReadInSmallerPartsAndTheSizeIsRemembered(
      int cap, int learned, int status, int code, String words) {
    Reply refusal = code == 0 ? Reply.http(status) : Reply.error(code, words).withStatus(status);
    List<Address> addresses = new ArrayList<>(Collections.nCopies(30, nobody));
    addresses.set(17, ClusterClock.ADDRESS);
    try (var proxy =
        proxy(call -> call.is(ACCOUNTS) && size(call) > cap ? refusal : call.forward())) {
      Reads reads = FastChain.rpc(TIMEOUT, proxy.url()).reads();

      List<Optional<Account>> accounts = reads.accounts(addresses);
      int earlier = proxy.calls().size();
      reads.accounts(addresses.subList(0, 2 * learned));

      assertThat(accounts).hasSize(30).filteredOn(Optional::isPresent).hasSize(1);
      assertThat(accounts.get(17)).isPresent();
      assertThat(proxy.calls().stream().skip(earlier).map(ListCapTest::size))
          .containsExactly(learned, learned)
          .allMatch(size -> size <= cap);
    }
  }

  @Test
  void eachNodeHasItsOwnSize() {
    var down = new AtomicBoolean();
    try (var small = proxy(call -> down.get() ? Reply.http(403) : capped(call, 2));
        var large = proxy(call -> down.get() ? call.forward() : Reply.http(403))) {
      Reads reads = FastChain.rpc(TIMEOUT, small.url(), large.url()).reads();
      reads.accounts(Collections.nCopies(4, nobody));
      down.set(true);
      reads.accounts(Collections.nCopies(40, nobody));

      assertThat(small.calls(ACCOUNTS)).map(ListCapTest::size).containsExactly(4, 2, 2, 2);
      assertThat(large.calls(ACCOUNTS)).map(ListCapTest::size).endsWith(40);
    }
  }

  @Test
  void noPartIsOlderThanThePartBeforeIt() {
    var slots = new ArrayList<>(List.of(500, 499, 510, 510));
    try (var proxy =
        proxy(
            call ->
                !call.is(ACCOUNTS) || size(call) > 1
                    ? capped(call, 1)
                    : Reply.result(
                        Map.of(
                            "context", Map.of("slot", slots.remove(0)),
                            "value", Collections.singletonList(null))))) {
      FastChain.rpc(TIMEOUT, proxy.url()).reads().accounts(Collections.nCopies(3, nobody));

      assertThat(proxy.calls(ACCOUNTS))
          .filteredOn(call -> size(call) == 1)
          .map(call -> call.params().get(1).get("minContextSlot").number())
          .containsExactly(0L, 500L, 500L, 510L);
    }
  }

  @Test
  void aRateLimitNeitherShrinksAListNorLosesThePartsAlreadyRead() {
    var count = new AtomicInteger();
    List<Reply> limits =
        List.of(
            Reply.error(-32007, "15/second request limit reached - reduce calls per second"),
            Reply.error(-32429, "rate limited"),
            Reply.error(429, "Too many requests for a specific RPC call"),
            Reply.error(-32429, "max usage reached").withStatus(429));
    try (var proxy =
        proxy(
            call -> {
              int number = count.getAndIncrement();
              return number % 2 == 0 ? capped(call, 5) : limits.get(number / 2 % limits.size());
            })) {
      assertThat(
              FastChain.rpc(TIMEOUT, proxy.url()).reads().accounts(Collections.nCopies(20, nobody)))
          .hasSize(20);
      assertThat(proxy.calls(ACCOUNTS)).allMatch(call -> size(call) >= 5);
    }
  }

  @Test
  void aNodeThatRefusesEvenOneAccountIsReportedInItsOwnWords() {
    try (var proxy = proxy(call -> capped(call, 0))) {
      Reads reads = FastChain.rpc(TIMEOUT, proxy.url()).reads();

      assertThatThrownBy(() -> reads.accounts(Collections.nCopies(4, nobody)))
          .hasMessageContaining("refused getMultipleAccounts: Too many inputs");
      assertThat(proxy.calls(ACCOUNTS)).map(ListCapTest::size).containsExactly(4, 2, 1);
    }
  }

  @Test
  void aBatchAndItsHistoryWorkWhenEveryListIsCappedAtOne() {
    TestLimiter limiter = TestLimiter.shared();
    List<Action> blocks =
        Stream.<Action>generate(() -> new Action.SetBlocked(Keypair.generate().address(), true))
            .limit(3)
            .toList();
    try (var proxy = proxy(call -> capped(call, 1))) {
      Rpc rpc = FastChain.rpc(TIMEOUT, proxy.url());
      var admin = new Admin(new RateLimiter(new Sender(rpc), limiter.program()));

      admin.apply(admin.plan(blocks, Actor.of(limiter.admin())), done -> {});

      assertThat(admin.inForce(blocks, limiter.admin().address())).isTrue();
      assertThat(new AdminHistory(rpc, limiter.direct().deployment()).read(1, null).entries())
          .hasSize(3);
    }
  }

  @Test
  void theFeeIsThatOfTheBusiestAccountThoughAccountsAreAskedAboutSeparately() {
    TestLimiter limiter = TestLimiter.shared();
    Keypair client = limiter.client();
    Address busy = limiter.direct().deployment().bucket(client.address());
    try (var proxy =
        proxy(
            call -> {
              if (!call.is("getRecentPrioritizationFees") || size(call) > 1) {
                return capped(call, 1);
              }
              int fee = call.params().get(0).get(0).address().equals(busy) ? 900_000 : 0;
              return Reply.result(List.of(Map.of("slot", 1, "prioritizationFee", fee)));
            })) {
      var capped =
          new RateLimiter(new Sender(FastChain.rpc(TIMEOUT, proxy.url())), limiter.program());

      assertThat(capped.sender().send(capped.request(client, client)).execution().fee())
          .isGreaterThan(6_000);
    }
  }

  private static Reply capped(Call call, int cap) {
    if (size(call) <= cap) {
      return call.forward();
    }
    boolean isLimit = call.is("getSignaturesForAddress");
    return Reply.error(
        -32602, (isLimit ? "Invalid limit" : "Too many inputs provided") + "; max " + cap);
  }

  private static int size(Call call) {
    return switch (call.method()) {
      case ACCOUNTS, "getSignatureStatuses", "getRecentPrioritizationFees" ->
          call.params().get(0).items().size();
      case "getSignaturesForAddress" -> (int) call.params().get(1).get("limit").number();
      default -> 0;
    };
  }

  private FaultyProxy proxy(FaultyProxy.Behaviour behaviour) {
    return new FaultyProxy(chain.url(), behaviour);
  }
}
