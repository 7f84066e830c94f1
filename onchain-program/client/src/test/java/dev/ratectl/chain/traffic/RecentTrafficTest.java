package dev.ratectl.chain.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.testing.TestTraffic;
import dev.ratectl.chain.traffic.TrafficSample.WalletCount;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Message;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.p2p.solanaj.utils.Base58;

class RecentTrafficTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(1);

  private final TestLimiter limiter = TestLimiter.shared();
  private final Deployment deployment = new Deployment(limiter.program());
  private final Instant start = Instant.ofEpochSecond(limiter.direct().now());
  private final TestTraffic traffic = new TestTraffic(limiter);
  private final Keypair wallet = traffic.wallet();

  @Test
  void countsExactlyWhatTheProgramCounted() {
    Instruction request = traffic.request();
    var padded =
        new Instruction(request.program(), request.accounts(), Arrays.copyOf(request.data(), 300));
    traffic.consume(3);
    traffic.send(traffic.throughCpi(request), request, traffic.throughCpi(padded));
    traffic.mention();
    traffic.fail();
    traffic.land(versionZero());
    traffic.land(versionOne());

    TrafficSample sample = read(limiter.chain().url(), 1000);

    assertThat(limiter.bucket(wallet).totalRequests()).isEqualTo(8);
    assertThat(sample.busiest()).contains(new WalletCount(wallet.address(), 8));
    assertThat(sample.isComplete()).isTrue();
    assertThat(sample.seesInnerCalls()).isTrue();
    assertThat(sample.reachedBack()).isEqualTo(start);
  }

  @Test
  void spendsItsEffortOnSuccessfulTransactionsAndSaysHowFarItGot() {
    traffic.consume(1);
    traffic.consume(2);
    traffic.consume(3);
    traffic.fail();
    traffic.fail();

    try (FaultyProxy node = limiter.proxy(FaultyProxy.Call::forward)) {
      TrafficSample sample = read(node.url(), 2);

      assertThat(sample.busiest()).containsExactly(new WalletCount(wallet.address(), 5));
      assertThat(sample.shortfall()).isEqualTo("Only the newest 2 transactions were read.");
      assertThat(sample.reachedBack()).isBetween(start, sample.requests().get(4).time());
      assertThat(node.calls("getTransaction")).hasSize(2);
    }
  }

  @Test
  void fetchesNothingFromAfterThePeriod() {
    traffic.consume(1);

    try (FaultyProxy node = limiter.proxy(FaultyProxy.Call::forward)) {
      Rpc rpc = Rpc.of(node.url(), TIMEOUT);
      Instant dayAgo = start.minus(Duration.ofDays(1));
      TrafficSample sample =
          RecentTraffic.between(rpc, deployment, Instant.EPOCH, dayAgo, 10, TIMEOUT);

      assertThat(sample.requests()).isEmpty();
      assertThat(sample.isComplete()).isTrue();
      assertThat(node.calls("getTransaction")).isEmpty();
    }
  }

  @Test
  void asksAnotherNodeForATransactionThatOneLacksAndFailsIfNoneHasIt() {
    traffic.consume(2);

    try (FaultyProxy forgetful =
        limiter.proxy(call -> call.is("getTransaction") ? Reply.result(null) : call.forward())) {
      assertThat(read(forgetful.url() + "," + limiter.chain().url(), 1).requests()).hasSize(2);
      assertThatThrownBy(() -> read(forgetful.url(), 1))
          .isInstanceOf(ChainException.class)
          .hasMessageContaining("has no complete record");
    }
  }

  @Test
  void resolvesLookupTablesAndIgnoresAnotherDeploymentAndTheLogs() {
    Address other = Keypair.generate().address();
    String answer =
        """
        {"slot": 7, "transaction": {"message": {"accountKeys": ["%1$s", "%2$s"],
           "instructions": [{"programIdIndex": 1, "accounts": [3, 2, 0], "data": "%6$s"}]}},
         "meta": {"err": null, "logMessages": ["Program %5$s invoke [1]", "Log truncated"],
           "loadedAddresses": {"writable": ["%3$s"], "readonly": ["%4$s", "%5$s", "%2$s"]},
           "innerInstructions": [{"index": 0, "instructions": [
             {"programIdIndex": 4, "accounts": [3, 2, 5], "data": "%6$s"}]}]}}
        """
            .formatted(
                wallet.address(),
                other,
                deployment.bucket(other),
                deployment.config(),
                deployment.program(),
                Base58.encode(traffic.request().data()));

    assertThat(LimiterCalls.read(Json.parse(answer), deployment.program(), start).requests())
        .containsExactly(new AllowedRequest(other, start, 7));
  }

  private TrafficSample read(String urls, int maxTransactions) {
    return RecentTraffic.since(Rpc.of(urls, TIMEOUT), deployment, start, maxTransactions, TIMEOUT);
  }

  private byte[] versionZero() {
    Message legacy =
        Message.compile(wallet.address(), traffic.blockhash(), List.of(traffic.request()));
    byte[] message = new ByteWriter().u8(0x80).bytes(legacy.bytes()).u8(0).toBytes();
    return new ByteWriter().u8(1).bytes(wallet.sign(message).bytes()).bytes(message).toBytes();
  }

  private byte[] versionOne() {
    byte[] data = traffic.request().data();
    int computeAndDataLimits = 0b1100;
    // One signer and two read-only accounts; one instruction and four addresses.
    var out = new ByteWriter().u8(0x81).bytes(new byte[] {1, 0, 2}).u32(computeAndDataLimits);
    out.bytes(Base58.decode(traffic.blockhash().toString())).u8(1).u8(4);
    Address bucket = deployment.bucket(wallet.address());
    List.of(wallet.address(), bucket, deployment.config(), deployment.program())
        .forEach(out::address);
    out.u32(10_000).u32(1_000_000);
    // The program's index, the number of accounts and the data's length; then both of those.
    out.u8(3).u8(3).u8(data.length).u8(0).bytes(new byte[] {2, 1, 0}).bytes(data);
    return out.bytes(wallet.sign(out.toBytes()).bytes()).toBytes();
  }
}
