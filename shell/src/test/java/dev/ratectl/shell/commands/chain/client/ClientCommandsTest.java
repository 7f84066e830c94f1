package dev.ratectl.shell.commands.chain.client;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ClientCommandsTest {
  private TestOperator operator;
  private Cli cli;
  private Keypair alice;

  @BeforeEach
  void register(@TempDir Path home) {
    operator = TestOperator.in(home);
    cli = operator.cli();
    alice = operator.limiter().chain().funded();
    assertThat(operator.as(alice).json("client register").get("changed").asBoolean()).isTrue();
  }

  @Test
  void theThirdOfTwoRequestsAnHourIsDeniedInAScriptAsOnItsOwn() {
    cli.run("chain set --max-requests 2 --window 1h").exits(0);

    Cli.Run script =
        operator
            .as(alice)
            .reading("client register\nclient consume\nclient consume\nclient consume\n")
            .run("run -");

    assertThat(script.exits(3).out()).contains("already registered", "Denied: RateLimitExceeded");
    JsonNode denial = operator.as(alice).run("client consume -o json").exits(3).json();
    assertThat(denial.get("allowed").asBoolean(true)).isFalse();
    assertThat(denial.get("retryAfterSeconds").asLong()).isBetween(3_000L, 3_600L);
    JsonNode shown = cli.json("client show", alice);
    assertThat(shown.get("requestCount").asLong()).isEqualTo(2);
    assertThat(shown.get("remaining").asLong(-1)).isZero();
    assertThat(shown.propertyNames()).contains("wallet", "windowStart", "totalRequests", "blocked");
  }

  @Test
  void blockAndUnblockKeepTheCountEvenWhereScansAreRefused() {
    operator.as(alice).run("client consume").exits(0);
    try (var node =
        operator
            .limiter()
            .proxy(call -> call.is("getProgramAccounts") ? Reply.http(403) : call.forward())) {
      Cli limited = operator.through(node);

      limited.run("client block", alice).exits(0);
      assertThat(operator.denialReason(alice)).isEqualTo("ClientBlocked");
      assertThat(limited.json("client block", alice).get("changed").asBoolean()).isFalse();
      limited.run("client unblock", alice).exits(0);

      assertThat(limited.json("client show", alice).get("requestCount").asLong()).isOne();
    }
    operator.as(alice).run("client consume").exits(0);
  }

  @Test
  void resetRefusesABlockedClientUnlessToldToUnblock() {
    operator.as(alice).run("client consume").exits(0);
    cli.run("client block", alice).exits(0);

    assertThat(cli.run("client reset", alice).exits(1).err()).contains("--unblock");
    cli.run("client reset --unblock", alice).exits(0);

    assertThat(operator.limiter().bucket(alice))
        .extracting(ClientBucket::requestCount, ClientBucket::totalRequests, ClientBucket::blocked)
        .containsExactly(0L, 1L, false);
    assertThat(cli.run("client reset", Keypair.generate()).exits(1).err())
        .contains("not registered");
  }

  @Test
  void aDryRunSpendsNothingAndAnotherKeyCanPayTheFee() {
    long balance = operator.limiter().chain().rpc().reads().balance(alice.address());

    operator.as(alice).run("client consume --dry-run").exits(0);
    operator
        .as(alice)
        .run("client consume --fee-payer", operator.keyFile(operator.limiter().admin()))
        .exits(0);

    assertThat(operator.limiter().bucket(alice).totalRequests()).isOne();
    assertThat(operator.limiter().chain().rpc().reads().balance(alice.address()))
        .isEqualTo(balance);
  }

  @Test
  void aFileBlocksEveryWalletOrNoneIfOneLineIsInvalid() throws IOException {
    List<Address> wallets = Stream.generate(() -> Keypair.generate().address()).limit(25).toList();
    String rows =
        wallets.stream().map(wallet -> "spam;" + wallet + "\r\n\r\n").collect(Collectors.joining());
    Path file = operator.home().resolve("wallets.csv");
    try (var node = operator.limiter().proxy(Call::forward)) {
      Files.writeString(file, "Why;Wallet\r\n" + rows + "spam;oops\r\n", UTF_16);
      assertThat(operator.through(node).run("client block --file", file).exits(64).err())
          .contains("wallets.csv:52", "oops");
      assertThat(node.calls()).isEmpty();
    }
    Files.writeString(file, "Why;Wallet\r\n" + rows + rows, UTF_16);

    assertThat(cli.json("client block --file", file).get("signatures")).hasSize(3);
    assertThat(operator.limiter().direct().buckets(wallets).values())
        .hasSize(25)
        .allMatch(ClientBucket::blocked);
    cli.run("client unblock --file", file).exits(0);
    assertThat(operator.limiter().direct().buckets(wallets).values())
        .noneMatch(ClientBucket::blocked);
  }
}
