package dev.ratectl.chain.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.testing.FastChain;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.servers.Ports;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class RpcTest {
  private static final Duration LONG_TIMEOUT = Duration.ofMinutes(2);

  private final TestChain chain = TestChain.shared();
  private final Address nobody = Keypair.generate().address();

  @Test
  void aNodeThatIsDownIsNamedWithoutItsApiKeyAndLongBeforeTheTimeOut() {
    String node = "127.0.0.1:" + Ports.free();
    Rpc rpc =
        FastChain.rpc(
            Duration.ofHours(1),
            "http://user:hunter2222@" + node + "/v2/pathsecret?api-key=querysecret");

    assertThat(failure("unreachable", () -> rpc.reads().balance(nobody)))
        .hasMessageContaining(node)
        .hasMessageNotContainingAny("hunter2222", "pathsecret", "querysecret");
  }

  @Test
  void aNodesErrorTextIsKeptWithoutEscapeCodesOrTheApiKey() {
    try (var proxy = proxy(call -> Reply.error(-32602, "key querysecret is \033[31mrevoked"))) {
      Rpc rpc = FastChain.rpc(LONG_TIMEOUT, proxy.url() + "/?api-key=querysecret");

      assertThat(failure("rpc_refused", rpc::cluster))
          .hasMessageContainingAll("revoked", "-32602")
          .hasMessageNotContainingAny("querysecret", "\033");
    }
  }

  @Test
  void aSilentNodeCostsTheTimeOutAndNoMore() {
    try (var proxy = proxy(Call::hang)) {
      Rpc rpc = FastChain.rpc(Duration.ofMillis(300), proxy.url());

      assertThat(failure("unreachable", rpc::cluster))
          .hasMessageContaining(proxy.url() + " did not answer in time");
    }
  }

  @Test
  void busyMalformedAndTruncatedResponsesAreRetried() {
    Iterator<Reply> faults =
        List.of(
                Reply.http(429),
                Reply.http(503),
                Reply.http(200),
                Reply.CONNECTION_CLOSED,
                Reply.CONNECTION_CLOSED,
                Reply.result("nonsense"),
                new Reply(200, "{\"result\":{\"value\":", Map.of()),
                Reply.error(-32005, "Node is unhealthy"))
            .iterator();
    try (var proxy =
        proxy(call -> call.is("getBalance") && faults.hasNext() ? faults.next() : call.forward())) {
      assertThat(FastChain.rpc(LONG_TIMEOUT, proxy.url()).reads().balance(chain.funded().address()))
          .isEqualTo(10 * TestChain.SOL);
      assertThat(faults).isExhausted();
    }
  }

  @Test
  void aNodeIsLeftAloneForAsLongAsItsRetryAfterSays() {
    List<Long> asked = new CopyOnWriteArrayList<>();
    try (var proxy =
        proxy(
            call -> {
              asked.add(System.nanoTime());
              return asked.size() == 1 ? Reply.http(429).with("Retry-After", "1") : call.forward();
            })) {
      FastChain.rpc(LONG_TIMEOUT, proxy.url()).cluster();

      assertThat(Duration.ofNanos(asked.get(1) - asked.get(0)))
          .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }
  }

  @Test
  void theNextNodeAnswersForOneThatIsDownBusyOrRefusing() {
    try (var busy = proxy(call -> Reply.http(429).with("Retry-After", "3600"));
        var refusing = proxy(call -> Reply.http(403))) {
      Rpc rpc =
          FastChain.rpc(
              LONG_TIMEOUT,
              "http://127.0.0.1:" + Ports.free(),
              busy.url(),
              refusing.url(),
              chain.url());

      assertThat(rpc.reads().balance(nobody)).isZero();
      assertThat(busy.calls()).hasSize(1);
    }
  }

  @Test
  void theNextNodeIsAskedTooWhileTheFirstIsSilent() {
    Duration soon = Duration.ofMillis(50);
    var pacing = new Pacing(Duration.ofHours(1), soon, soon, soon, soon);
    try (var silent = proxy(Call::hang)) {
      var nodes = Endpoint.parseList(silent.url() + "," + chain.url());

      assertThat(
              new Rpc(nodes, null, Commitment.CONFIRMED, LONG_TIMEOUT, pacing)
                  .reads()
                  .balance(nobody))
          .isZero();
    }
  }

  @Test
  void aNodeOfAnotherClusterIsAskedNothingElseWhereverItStandsInTheList() {
    Cluster ours = chain.rpc().cluster();
    try (var wrongClusterNode = proxy(call -> Reply.result(Cluster.MAINNET.genesisHash()));
        var down = proxy(call -> Reply.http(403))) {
      assertThat(
              expecting(ours, wrongClusterNode.url() + "," + chain.url()).reads().balance(nobody))
          .isZero();
      assertThat(
              failure(
                  "wrong_cluster",
                  () ->
                      expecting(ours, down.url() + "," + wrongClusterNode.url())
                          .reads()
                          .balance(nobody)))
          .hasMessageContaining("serves mainnet-beta");
      assertThat(wrongClusterNode.calls()).isNotEmpty().allMatch(call -> call.is("getGenesisHash"));
    }
  }

  @Test
  void nodesOfDifferentClustersAreRefusedWhenNoClusterIsExpected() {
    try (var wrongClusterNode = proxy(FaultyProxy.posingAs(Cluster.DEVNET))) {
      Rpc rpc = FastChain.rpc(LONG_TIMEOUT, chain.url(), wrongClusterNode.url());

      assertThat(failure("wrong_cluster", () -> rpc.reads().balance(nobody)))
          .hasMessageContaining("serves devnet");
    }
  }

  @Test
  void aMissingAccountKeepsItsPlaceAcrossPages() {
    List<Address> addresses = new ArrayList<>(Collections.nCopies(150, nobody));
    Address funded = chain.funded().address();
    addresses.set(120, funded);

    List<Optional<Account>> accounts = chain.rpc().reads().accounts(addresses);

    assertThat(accounts).hasSize(150).filteredOn(Optional::isPresent).hasSize(1);
    assertThat(accounts.get(120)).map(Account::address).hasValue(funded);
  }

  @Test
  void aTruncatedListingIsCollectedAgainWithoutDuplicates() {
    TestLimiter limiter = TestLimiter.shared();
    limiter.client();
    limiter.client();
    var first = new AtomicBoolean(true);
    try (var proxy =
        proxy(
            call -> {
              Reply whole = call.forward();
              return call.is("getProgramAccounts") && first.getAndSet(false)
                  ? new Reply(
                      200, whole.body().substring(0, whole.body().length() * 3 / 4), Map.of())
                  : whole;
            })) {
      List<Account> accounts =
          FastChain.rpc(LONG_TIMEOUT, proxy.url())
              .reads()
              .programAccounts(limiter.program(), ClientBucket.filters(false), Collectors.toList());

      assertThat(proxy.calls("getProgramAccounts")).hasSize(2);
      assertThat(accounts)
          .extracting(Account::address)
          .hasSizeGreaterThan(1)
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void monikersMatchTheSolanaCliAndOtherTextIsRejectedWithoutEchoingIt() {
    assertThat(Endpoint.parseList("d, mainnet-beta,localhost"))
        .map(Endpoint::toString)
        .containsExactly(
            "https://api.devnet.solana.com",
            "https://api.mainnet-beta.solana.com",
            "http://localhost:8899");
    for (String text :
        List.of(
            "",
            "devnt",
            "ws://host/secret",
            "http://",
            "http://host:99999/secret",
            "http://a b/secret")) {
      assertThat(failure("bad_input", () -> Endpoint.parseList(text)))
          .hasMessageNotContaining("secret");
    }
  }

  private FaultyProxy proxy(FaultyProxy.Behaviour behaviour) {
    return new FaultyProxy(chain.url(), behaviour);
  }

  private static Rpc expecting(Cluster cluster, String urls) {
    return new Rpc(
        Endpoint.parseList(urls), cluster, Commitment.CONFIRMED, LONG_TIMEOUT, FastChain.PACING);
  }

  private static ChainException failure(String code, ThrowingCallable action) {
    ChainException failure = catchThrowableOfType(ChainException.class, action);
    assertThat(failure)
        .isNotNull()
        .extracting(ChainException::code)
        .as("%s", failure)
        .isEqualTo(code);
    return failure;
  }
}
