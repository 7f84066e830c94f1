package dev.ratectl.chain.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Decision;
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
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Replies that a validator never sends, but that the servers in front of one do. */
class RpcReplyTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private final TestChain chain = TestChain.shared();

  @ParameterizedTest
  @ValueSource(ints = {301, 302, 303, 307, 308})
  void aRedirectNamesTheNewOriginAndIsNotFollowed(int status) {
    try (var elsewhere = proxy(Call::forward)) {
      String location = elsewhere.url().replace("//", "//me:newpassword@") + "/newsecret?k=1";

      assertThat(refusal(Reply.http(status).with("Location", location)))
          .hasMessageContainingAll("HTTP " + status, "redirected", "to " + elsewhere.url() + " ")
          .hasMessageNotContainingAny("newpassword", "newsecret");
      assertThat(elsewhere.calls()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/v2/newsecret, another path on the same server",
    "'not a newsecret URL', an address that cannot be read",
    "mailto:newsecret, an address that cannot be read"
  })
  void aRedirectWithoutANewOriginSaysSo(String location, String expected) {
    assertThat(refusal(Reply.http(307).with("Location", location)))
        .hasMessageContaining(expected)
        .hasMessageNotContaining("newsecret");
  }

  @Test
  void gzipIsReadInResultsListingsAndErrors() {
    TestLimiter limiter = TestLimiter.shared();
    try (var proxy = proxy(call -> call.forward().gzipped())) {
      Reads reads = FastChain.rpc(TIMEOUT, proxy.url()).reads();

      assertThat(reads.account(ClusterClock.ADDRESS)).isPresent();
      assertThat(reads.programAccounts(limiter.program(), List.of(), Collectors.toList()))
          .isNotEmpty();
      assertThat(proxy.calls("getProgramAccounts").get(0).header("Accept-Encoding"))
          .isEqualTo("gzip");
    }
    assertThat(refusal(Reply.error(1, "plan expired").withStatus(402).gzipped()))
        .hasMessageContaining("HTTP 402: plan expired");
  }

  @Test
  void anotherCompressionIsNamed() {
    assertThat(refusal(Reply.result(1).with("Content-Encoding", "br")))
        .hasMessageContaining("\"br\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          200 | {"error":"Invalid API key querysecret"}
          401 | {"error":"Invalid API key querysecret"}
          200 | {"result":null,"error":"Invalid API key querysecret"}
          200 | {"error":{"message":"Invalid API key querysecret"}}
          403 | {"message":"Invalid API key querysecret"}
          """)
  void anErrorWithoutACodeIsShownWithoutTheKey(int status, String body) {
    assertThat(refusal(new Reply(status, body, Map.of())))
        .hasMessageContaining("Invalid API key ***");
  }

  @Test
  void aPlainErrorThatMayPassIsRetried() {
    var faults =
        new ArrayList<>(List.of("upstream is restarting", "Rate limit exceeded for this API key"));
    try (var proxy =
        proxy(
            call ->
                faults.isEmpty()
                    ? call.forward()
                    : new Reply(200, Json.write(Map.of("error", faults.remove(0))), Map.of()))) {
      assertThat(FastChain.rpc(TIMEOUT, proxy.url()).cluster()).isEqualTo(chain.rpc().cluster());
    }
  }

  @Test
  void aReplyIsAbandonedAtTheSizeLimitHoweverItArrives() {
    Reply endless = Reply.endless("{\"result\":\"", "a");
    Reply announced = new Reply(200, " ".repeat(17 << 20), Map.of());
    for (Reply reply : List.of(endless, endless.gzipped(), announced)) {
      assertThat(failure("reply_too_large", reply))
          .hasMessageContaining("getGenesisHash with more than 16 MiB");
    }
    assertThat(failure("reply_too_large", Reply.endless("{\"result\":[", "{},")))
        .hasMessageContaining("more than 500,000 JSON values");
  }

  @Test
  void aListingMayExceedTheSizeLimitButOneOfItsEntriesMayNot() {
    String entry =
        "{\"pubkey\":\"" + ClusterClock.ADDRESS + "\",\"account\":null}" + " ".repeat(9 << 20);
    var replies =
        new ArrayList<>(
            List.of(
                new Reply(200, "{\"result\":[" + entry + "," + entry + "]}", Map.of()),
                Reply.endless("{\"result\":[{\"pubkey\":\"", "a")));
    try (var proxy =
        proxy(call -> call.is("getProgramAccounts") ? replies.remove(0) : call.forward())) {
      Reads reads = FastChain.rpc(TIMEOUT, proxy.url()).reads();

      assertThat(reads.programAccounts(Address.ZERO, List.of(), Collectors.toList())).isEmpty();
      assertThatThrownBy(() -> reads.programAccounts(Address.ZERO, List.of(), Collectors.toList()))
          .hasMessageContaining("more than 16 MiB");
    }
  }

  @Test
  void accountsThatAreTooLargeTogetherAreReadSeparately() {
    try (var proxy =
        proxy(
            call ->
                call.is("getMultipleAccounts") && call.params().get(0).items().size() > 1
                    ? Reply.endless("{", " ")
                    : call.forward())) {
      assertThat(
              FastChain.rpc(TIMEOUT, proxy.url())
                  .reads()
                  .accounts(Collections.nCopies(2, ClusterClock.ADDRESS)))
          .hasSize(2)
          .allMatch(Optional::isPresent);
    }
  }

  @Test
  void anUnusableReplyToASendIsNotTakenForProofThatNothingWasSent() {
    TestLimiter limiter = TestLimiter.shared();
    Keypair client = limiter.client();
    for (Reply reply :
        List.of(
            Reply.endless("{", " "),
            Reply.http(303),
            new Reply(200, "{\"error\":\"Forbidden\"}", Map.of()))) {
      try (var proxy =
          proxy(
              call -> {
                Reply real = call.forward();
                return call.is("sendTransaction") ? reply : real;
              })) {
        var behind =
            new RateLimiter(new Sender(FastChain.rpc(TIMEOUT, proxy.url())), limiter.program());

        assertThat(behind.consume(behind.request(client, client)))
            .isInstanceOf(Decision.Allowed.class);
      }
    }
  }

  private ChainException refusal(Reply reply) {
    return failure("rpc_refused", reply);
  }

  /** The failure behind a node that gives only this reply, which must not be asked twice. */
  private ChainException failure(String code, Reply reply) {
    try (var proxy = proxy(call -> reply)) {
      Rpc rpc = FastChain.rpc(TIMEOUT, proxy.url() + "/?api-key=querysecret");
      ChainException failure = catchThrowableOfType(ChainException.class, rpc::cluster);
      assertThat(failure.code()).as("%s", failure).isEqualTo(code);
      assertThat(proxy.calls()).hasSize(1);
      return failure;
    }
  }

  private FaultyProxy proxy(FaultyProxy.Behaviour behaviour) {
    return new FaultyProxy(chain.url(), behaviour);
  }
}
