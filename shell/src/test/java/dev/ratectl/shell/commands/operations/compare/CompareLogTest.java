package dev.ratectl.shell.commands.operations.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.limiter.ClientBucket;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.comparison.measure.PriceQuote;
import dev.ratectl.shell.comparison.model.SampleLogs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class CompareLogTest {
  @TempDir Path home;

  @Test
  void aLogIsModelledUnderTheChainsLimitAndPricedAsTheNodeQuotes() {
    BothPlanesFixture planes = BothPlanesFixture.limitedTo(2, 10, 2, Mode.FIXED_WINDOW, home);
    long rent = planes.limiter().chain().rpc().reads().rent(ClientBucket.SIZE);

    JsonNode json =
        planes
            .cli()
            .reading(SampleLogs.straddling("/"))
            .json("compare --log - --dry-run --sol-price 100EUR");

    assertThat(json.at("/web2/allowed").asInt()).isEqualTo(5);
    assertThat(json.at("/solana/denied").asInt()).isEqualTo(1);
    assertThat(json.at("/log/outcomes")).hasSize(5);
    assertThat(json.at("/log/cost/0/feeLamports").asLong()).isEqualTo(5 * 5000);
    assertThat(json.at("/log/cost/0/rentLamports").asLong()).isEqualTo(2 * rent);
    assertThat(json.at("/log/monthlyCost/0/feeLamports").asLong()).isEqualTo(30 * 5 * 5000);
    assertThat(json.at("/log/monthlyCost/0/money").asDouble())
        .isCloseTo(30 * (5 * 5000 + 2 * rent) * 100 / 1e9, within(1e-9));
    assertThat(json.at("/basis/allowed").asString()).isEqualTo("modelled");
    assertThat(json.at("/basis/feeLamports").asString()).isEqualTo("quoted");
    assertThat(json.at("/solana/latencyMs").isNull()).isTrue();
    assertThat(planes.spent()).isZero();
  }

  @Test
  void aNodeWithNoProgramQuotesThePricesAndItsRentRate() {
    TestChain chain = TestChain.shared();

    JsonNode json =
        Cli.in(home)
            .reading(SampleLogs.straddling("/"))
            .json("compare --log - --limit 2 --window 10s --dry-run --url", chain.url());

    assertThat(json.at("/basis/quote").asString()).isEqualTo("quoted");
    assertThat(json.at("/quote/feeLamports").asLong()).isEqualTo(PriceQuote.ASSUMED.feeLamports());
    assertThat(json.at("/quote/rentLamportsPerByte").asLong() * PriceQuote.BYTES_PER_CALLER)
        .isEqualTo(chain.rpc().reads().rent(ClientBucket.SIZE));
  }

  @Test
  void anotherLimitCanBeModelledWhileTheChainsOwnIsMeasured() {
    BothPlanesFixture planes = BothPlanesFixture.hourly(50, home);

    String out =
        planes
            .cli()
            .reading(SampleLogs.straddling("/%1b[2J" + "%E2%80%AE".repeat(30)))
            .run(
                "compare --log - --limit 2 --window 10s --requests 1 --samples 1 --sol-price 150 --mode token_bucket")
            .exits(0)
            .out();

    assertThat(out).contains("2 per 10s", "Modelled", "measured", "Quoted", "GET /\\u001b[2j");
    assertThat(out.replace('\n', ' ')).contains("measured with the chain's own fixed window");
    assertThat(out).doesNotContain("\033", "\u202e");
    assertThat(out.lines()).allMatch(line -> line.length() <= 80);
    assertThat(planes.limiter().config().limits().maxRequests()).isEqualTo(50);
  }

  @Test
  void theFilesThatAShellMakesOfAPatternAreAllRead() throws IOException {
    Path first = Files.writeString(home.resolve("access.log"), SampleLogs.straddling("/a"));
    Path second = Files.writeString(home.resolve("access.log.1"), SampleLogs.straddling("/b"));
    Cli cli = Cli.in(home);

    JsonNode json = cli.json("compare --limit 3 --window 1m --log", first, second, "--dry-run");

    assertThat(json.at("/requests").asInt()).isEqualTo(12);
    assertThat(cli.run("compare --log", first, "--dry-run", second).exits(64).err())
        .contains("--log " + second);
  }

  @Test
  void aPausedProgramStillAnswersForALog() {
    BothPlanesFixture planes = BothPlanesFixture.hourly(2, home);
    planes.limiter().perform(new Action.SetPaused(true));

    Cli.Run run =
        planes.cli().reading("junk\n" + SampleLogs.straddling("/")).run("compare --log -").exits(0);

    assertThat(run.err()).contains("paused", "skipped 1 line");
    assertThat(run.out()).contains("Worst burst", "were not measured");
  }

  @Test
  void aLogInAnUnknownFormatIsShownAndNothingIsSent() {
    BothPlanesFixture planes = BothPlanesFixture.hourly(2, home);

    assertThat(planes.cli().reading("when;who\n").run("compare --log -").exits(64).err())
        .contains("when;who", "--log-format");
    assertThat(planes.spent()).isZero();
  }

  @Test
  void aLogOfOneMomentIsNotScaledToAMonth() {
    Cli cli =
        BothPlanesFixture.hourly(2, home)
            .cli()
            .reading(SampleLogs.requests("192.0.2.1", "/", 7, 7));

    assertThat(cli.run("compare --log - --dry-run").exits(0).out().replace('\n', ' '))
        .contains("too short to scale")
        .doesNotContain("A month", "Per month");
  }
}
