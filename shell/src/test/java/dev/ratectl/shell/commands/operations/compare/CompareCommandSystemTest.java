package dev.ratectl.shell.commands.operations.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.Decision;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.servers.SharedServers;
import dev.ratectl.servers.TcpProxy;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class CompareCommandSystemTest {
  @TempDir Path home;

  @Test
  void bothPlanesEnforceTheChainsLimitAndEveryFigureMatchesTheNode() {
    BothPlanesFixture planes = BothPlanesFixture.limitedTo(9, 3600, 2, Mode.FIXED_WINDOW, home);
    GlobalConfig before = planes.limiter().config();

    JsonNode json =
        planes.cli().json("compare --requests 6 --samples 4 --with-compute-unit-price 0");

    for (String plane : List.of("web2", "solana")) {
      assertThat(json.get(plane).get("allowed").asInt()).isEqualTo(2);
      assertThat(json.get(plane).get("denied").asInt()).isEqualTo(4);
      JsonNode latency = json.get(plane).get("latencyMs");
      assertThat(latency.get("p50").asDouble())
          .isPositive()
          .isLessThanOrEqualTo(latency.get("p99").asDouble());
    }
    JsonNode solana = json.get("solana");
    Keypair client = planes.limiter().client();
    RateLimiter limiter = planes.limiter().direct();
    var real = (Decision.Allowed) limiter.consume(limiter.request(client, client));
    assertThat(solana.get("feeLamports").asLong()).isEqualTo(real.fee());
    assertThat(solana.get("computeUnits").asLong()).isCloseTo(real.computeUnits(), within(20L));
    assertThat(solana.get("rentLamports").asLong())
        .isEqualTo(planes.balance(limiter.deployment().bucket(client.address())));
    assertThat(solana.get("stateBytes").asInt()).isEqualTo(ClientBucket.SIZE);
    assertThat(solana.at("/latencyMs/samples").asInt()).isEqualTo(4);
    assertThat(solana.at("/deniedLatencyMs/samples").asInt()).isEqualTo(4);
    assertThat(solana.get("wallets").asInt()).isEqualTo(4);
    assertThat(solana.get("spentLamports").asLong()).isEqualTo(planes.spent());
    assertThat(json.at("/web2/stateBytes").asLong()).isPositive();
    assertThat(json.at("/web2/algorithms").findValuesAsString("algorithm"))
        .containsExactly("fixed_window", "sliding_window", "token_bucket");
    assertThat(json.get("properties")).hasSize(8);
    assertThat(planes.limiter().config()).isEqualTo(before);
    assertThat(planes.throwawayKeys()).isEmpty();
    assertThat(planes.cli().json("violations").get("user")).isEmpty();
  }

  @Test
  void theTerminalReportHasBarsAndFitsEightyColumnsEvenInAPipe() {
    String out =
        BothPlanesFixture.hourly(5, home)
            .cli()
            .run("compare --samples 2 --sol-price 150")
            .exits(0)
            .out();

    assertThat(out)
        .contains("█████░░░░░░░░░░░░░░░", "5 allowed, 15 denied", "not wait for consensus", "$0.20")
        .contains("Sybil resistance");
    assertThat(out.lines()).allMatch(line -> line.length() <= 80);
  }

  @Test
  void aTokenBucketOnChainIsComparedWithATokenBucketOfTheSameSize() {
    BothPlanesFixture planes = BothPlanesFixture.limitedTo(1, 3600, 4, Mode.TOKEN_BUCKET, home);

    JsonNode json = planes.cli().json("compare --requests 6 --samples 1");

    assertThat(json.at("/web2/algorithm").asString()).isEqualTo("token_bucket");
    assertThat(json.at("/web2/allowed").asInt()).isEqualTo(4);
    assertThat(json.at("/solana/allowed").asInt()).isEqualTo(4);
  }

  @Test
  void aLimitThatIsNeverReachedIsReportedAndNeedsOneWallet() {
    JsonNode json =
        BothPlanesFixture.hourly(200_000, home).cli().json("compare --requests 2 --samples 2");

    assertThat(json.at("/solana/denied").asInt()).isZero();
    assertThat(json.at("/solana/deniedLatencyMs").isNull()).isTrue();
    assertThat(json.at("/solana/latencyMs/samples").asInt()).isEqualTo(2);
    assertThat(json.at("/solana/wallets").asInt()).isEqualTo(1);
    assertThat(json.get("notes").toString())
        .contains("Neither plane denied", "sliding window is left out");
  }

  @Test
  void whereTheChainsWindowEndsFirstThePlanesDifferAndItSaysWhy() {
    BothPlanesFixture planes = BothPlanesFixture.hourly(1, home);
    AtomicInteger requests = new AtomicInteger();
    // A reset just before the second request simulates the end of the chain's window.
    FaultyProxy.Behaviour resetting =
        call -> {
          if (planes.isRequest(call) && requests.incrementAndGet() == 2) {
            planes.limiter().perform(new Action.Reset(call.transaction().message().feePayer()));
          }
          return call.forward();
        };
    try (FaultyProxy node = planes.limiter().proxy(resetting)) {
      JsonNode json = planes.cli().json("compare --requests 3 --samples 1 --url", node.url());

      assertThat(json.at("/web2/allowed").asInt()).isEqualTo(1);
      assertThat(json.at("/solana/allowed").asInt()).isEqualTo(2);
      assertThat(json.get("differing").asInt()).isEqualTo(1);
      assertThat(json.get("notes").toString()).contains("decided 1 request differently");
    }
  }

  @Test
  void aLimitThatRedisCannotCountIsNamed() {
    BothPlanesFixture planes =
        BothPlanesFixture.limitedTo(1_000_000_000, 86_400, 1_000_000_000, Mode.FIXED_WINDOW, home);

    assertThat(planes.cli().run("compare").exits(1).err())
        .contains("chain's limit", "The maximum is");
  }

  @Test
  void aPausedProgramIsLeftPausedAndNothingIsSpent() {
    BothPlanesFixture planes = BothPlanesFixture.hourly(5, home);
    planes.limiter().perform(new Action.SetPaused(true));

    assertThat(planes.cli().run("compare").exits(1).err()).contains("paused", "Nothing was sent");
    assertThat(planes.spent()).isZero();
    assertThat(planes.limiter().config().paused()).isTrue();
  }

  @Test
  void aDryRunStatesTheCostThatARealRunThenHas() {
    BothPlanesFixture planes = BothPlanesFixture.hourly(3, home);
    String line = "compare --requests 4 --samples 2 --with-compute-unit-price 0";

    JsonNode spend = planes.cli().json(line + " --dry-run").get("spend");
    assertThat(planes.spent()).isZero();

    planes.cli().run(line).exits(0);
    assertThat(planes.spent())
        .isEqualTo(spend.get("rentLamports").asLong() + spend.get("feeLamports").asLong());
  }

  @Test
  void noSolIsSpentWhenRedisIsUnreachable() {
    BothPlanesFixture planes = BothPlanesFixture.hourly(5, home);
    try (TcpProxy redis = new TcpProxy(SharedServers.redisUri())) {
      redis.cut();

      assertThat(planes.cli().run("compare --redis", redis.uri()).exits(1).err())
          .contains("Redis", "No SOL was spent");
    }
    assertThat(planes.spent()).isZero();
  }

  @Test
  void aFunderWithTooLittleIsToldHowMuchIsNeeded() {
    BothPlanesFixture planes = BothPlanesFixture.hourly(5, home);
    Path poor = home.resolve("poor.json");
    KeyFiles.write(Keypair.generate(), poor);

    assertThat(planes.cli().run("compare -k", poor).exits(1).err())
        .contains("holds 0 SOL", "needs 0.0", "Nothing was sent");
  }

  @Test
  void aFeePayerThatCannotSignLeavesNoThrowawayKey() {
    BothPlanesFixture planes = BothPlanesFixture.hourly(5, home);

    planes.cli().run("compare -k", planes.funder().address()).exits(64);

    assertThat(planes.throwawayKeys()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --requests 0         | out of range
          --sol-price 1,500    | is not a price
          --sol-price 0        | is not a price
          --limit 5            | needs --log
          --log no-such.log    | no-such.log
          """)
  void badInputIsRefusedBeforeAnyServerIsNeeded(String options, String cause) {
    assertThat(Cli.in(home).run("compare " + options).exits(64).err()).contains(cause);
  }
}
