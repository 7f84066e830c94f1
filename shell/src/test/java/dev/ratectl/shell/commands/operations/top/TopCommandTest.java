package dev.ratectl.shell.commands.operations.top;

import static dev.ratectl.shell.commands.operations.top.Web2Traffic.requestFrom;
import static dev.ratectl.shell.commands.operations.top.Web2Traffic.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.testing.TestTraffic;
import dev.ratectl.rules.model.Request;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class TopCommandTest {
  @TempDir Path home;
  private Cli web2;

  @BeforeEach
  void useNewNamespace() {
    web2 = Web2Traffic.newNamespace(home);
  }

  @Test
  void itListsAllowedAndDeniedCallersWithTheirShareAndWhetherTheyAreBlocked() {
    send(
        web2,
        Map.of(
            requestFrom("203.0.113.7"), 7,
            requestFrom("203.0.113.8"), 2,
            requestFrom("2001:db8::1").withUser("ana", null), 1));
    web2.run("caller block --ip 203.0.113.0/29").exits(0);
    web2.run("pause").exits(0);

    JsonNode top = web2.json("top --limit 2");

    assertThat(top.get("web2").toString().replace('"', '\''))
        .isEqualTo(
            "[{'caller':'203.0.113.7','kind':'ip','requests':7,'denied':2,'blocked':true},"
                + "{'caller':'203.0.113.8','kind':'ip','requests':2,'denied':0,'blocked':false}]");
    assertThat(top.get("chain").isNull()).isTrue();
    assertThat(web2.run("top").exits(0).out())
        .contains("Web2: 10 requests since", "The plane is paused.", "also count for the address")
        .containsPattern("203.0.113.7 +ip +7 +70.0% +2 +blocked")
        .containsPattern("ana +user +1 +10.0% +0\n");
    assertThat(web2.run("top --by network").exits(0).out())
        .containsPattern("203.0.113.0/24 +network +9 +90.0% +2\n2001:db8::/48 +network +1");
  }

  @Test
  void itNamesANetworkThatTheListHidesAndSaysThatTheListIsCut() {
    Map<Request, Integer> times = new HashMap<>(Map.of(requestFrom("192.0.2.9"), 5));
    IntStream.rangeClosed(1, 15).forEach(host -> times.put(requestFrom("203.0.113." + host), 1));
    send(web2, times);

    assertThat(web2.run("top --limit 2").exits(0).out().replace('\n', ' '))
        .contains("203.0.113.0/24 sent 75.0%", "only 5.0%", "`top --by network`", "--limit 2")
        .doesNotContain("192.0.2.0/24");
    assertThat(web2.run("top --limit 16").exits(0).out()).doesNotContain("network", "--limit");
    assertThat(web2.answering("").run("top --block --limit 2").exits(0).err())
        .contains(
            "203.0.113.0/24",
            "      REQUESTS  SHARE  KIND     CALLER\n  1          5  25.0%  ip       192.0.2.9");
  }

  @Test
  void itReadsWalletsFromTheChainAndOnePlanesFailureDoesNotHideTheOther() {
    TestLimiter limiter = TestLimiter.shared();
    TestTraffic traffic = new TestTraffic(limiter);
    traffic.consume(3);
    traffic.fail();
    Cli both = withChain(limiter);
    both.run("client block", traffic.wallet()).exits(0);

    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      redis.cut();
      Cli.Run run = both.run("top -o json --limit 1000 --redis", redis.uri()).exits(1);

      assertThat(run.err()).contains("error: Web2: ");
      assertThat(run.json().get("web2").isNull()).isTrue();
      assertThat(run.json().get("chain").toString().replace('"', '\''))
          .contains(
              "{'caller':'%s','kind':'wallet','requests':3,'denied':null,'blocked':true}"
                  .formatted(traffic.wallet()));
      assertThat(run.json().at("/chainSummary/from").isString()).isTrue();
    }
  }

  @Test
  void aNodeThatListsNoAccountsAndLacksOlderTransactionsGivesAShorterListThatSaysSo() {
    TestLimiter limiter = TestLimiter.shared();
    TestTraffic traffic = new TestTraffic(limiter);
    traffic.consume(1);
    traffic.consume(2);
    AtomicReference<String> newest = new AtomicReference<>();
    FaultyProxy.Behaviour forgetful =
        call -> {
          if (call.is("getSignaturesForAddress")) {
            FaultyProxy.Reply listing = call.forward();
            newest.compareAndSet(null, listing.result().get(0).get("signature").text());
            return listing;
          }
          boolean isOlder =
              call.is("getTransaction") && !call.params().get(0).text().equals(newest.get());
          return isOlder || call.is("getProgramAccounts")
              ? FaultyProxy.Reply.error(-32601, "Method not found")
              : call.forward();
        };

    try (FaultyProxy node = limiter.proxy(forgetful)) {
      assertThat(withChain(limiter).run("top --plane chain --url", node.url()).exits(0).out())
          .contains("Chain: 2 allowed requests since", "The list reaches back to")
          .containsPattern(traffic.wallet() + " +2 +100.0%")
          .doesNotContain("Web2");
    }
  }

  @Test
  void tickedCallersOfBothPlanesAreBlockedOnlyAfterThePreviewIsConfirmed() {
    TestLimiter limiter = TestLimiter.shared();
    TestTraffic traffic = new TestTraffic(limiter);
    traffic.consume(2);
    send(
        web2,
        Map.of(requestFrom("192.0.2.1").withUser("mallory", null), 3, requestFrom("192.0.2.2"), 1));
    Cli both = withChain(limiter);
    String rows = "2 3 " + (3 + rowOf(both, traffic.wallet().toString()));
    String command = "top --block --limit 1000 --for 1h --reason flood";

    assertThat(both.answering(rows).run(command + " --dry-run").exits(0).out())
        .contains("Dry run: this would block user mallory until", "Nothing was sent.");
    assertThat(both.answering(rows, "n").run(command).exits(1).err())
        .containsPattern("mallory +user +75.0% +1h")
        .contains("--for does not apply on chain", "Block 3 callers?", "Declined.");
    assertThat(both.json("caller blocked").get("blocks")).isEmpty();
    assertThat(limiter.bucket(traffic.wallet()).blocked()).isFalse();

    both.answering(rows, "y").run(command).exits(0);

    assertThat(both.run("caller blocked").out())
        .contains("user mallory", "ip 192.0.2.2", "flood")
        .doesNotContain("192.0.2.1", "unblocked");
    assertThat(limiter.bucket(traffic.wallet()).blocked()).isTrue();
    assertThat(web2.answering("").run("top --block").exits(0).err())
        .contains("already blocked: 2.")
        .doesNotContain("mallory");
  }

  @Test
  void decliningTheChainsOwnPromptDoesNotHideThatWeb2CallersWereBlocked() {
    TestLimiter limiter = TestLimiter.shared();
    TestTraffic traffic = new TestTraffic(limiter);
    traffic.consume(1);
    send(web2, Map.of(requestFrom("192.0.2.2"), 1));
    Cli both = withChain(limiter);
    both.run("profile add production --protected --url", limiter.chain().url()).exits(0);
    String rows = "1 " + (1 + rowOf(both, traffic.wallet().toString()));

    Cli.Run run =
        both.answering(rows, "y", "n")
            .run("top --block --limit 1000 --profile production")
            .exits(1);

    assertThat(run.out()).contains("Blocked ip 192.0.2.2");
    assertThat(run.err()).contains("no wallet was blocked").doesNotContain("Nothing was changed");
    assertThat(limiter.bucket(traffic.wallet()).blocked()).isFalse();
  }

  @Test
  void misuseIsRefusedWithTheWayToDoIt() {
    assertThat(web2.run("top --block").exits(64).err())
        .contains("needs a terminal", "`top -o json`", "`caller block`");
    assertThat(web2.run("top --for 1h").exits(64).err()).contains("--for needs --block");
    assertThat(web2.run("top --plane chain").exits(64).err()).contains("--url");
    assertThat(Cli.in(home).run("top").exits(64).err()).contains("sandbox up");
  }

  private Cli withChain(TestLimiter limiter) {
    Path key = home.resolve("admin.json");
    KeyFiles.write(limiter.admin(), key);
    return web2.with("RATECTL_URL", limiter.chain().url())
        .with("RATECTL_PROGRAM_ID", limiter.program())
        .with("RATECTL_KEYPAIR", key);
  }

  /** Other tests use the same limiter, so the wallet's place among the unblocked ones varies. */
  private static int rowOf(Cli cli, String wallet) {
    return 1
        + cli.json("top --plane chain --limit 1000")
            .get("chain")
            .valueStream()
            .filter(row -> !row.get("blocked").asBoolean())
            .map(row -> row.get("caller").asString())
            .toList()
            .indexOf(wallet);
  }
}
