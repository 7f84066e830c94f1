package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.report.ComparisonFormat.sol;
import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.duration;
import static dev.ratectl.shell.report.ReportFormat.number;

import dev.ratectl.chain.send.Lamports;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.measure.PriceQuote;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.Contender;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.report.ComparisonResult.Decisions;
import dev.ratectl.shell.report.LatencyChart;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The caveats that a reader needs in order to interpret the figures. */
final class ReportNotes {
  /** With fewer samples than this, the 99th percentile is the slowest sample. */
  private static final int MIN_SAMPLES_FOR_P99 = 100;

  private ReportNotes() {}

  static List<String> all(ComparisonResult result) {
    return Stream.of(onDecisions(result), onLatency(result), onCost(result))
        .flatMap(List::stream)
        .toList();
  }

  static List<String> onDecisions(ComparisonResult result) {
    List<String> notes = new ArrayList<>();
    ComparedLimit limit = result.limit();
    Decisions decisions = result.decisions();
    if (result.modelled() != null) {
      notes.add(
          "\"Differ\" counts the requests that were decided differently from %s. The worst burst is the most requests that one caller was allowed in any %s."
              .formatted(limit.solana().title(), limit.window()));
      if (result.ruleFile() != null) {
        notes.add("Every row but the rule file's has the chain's single limit.");
      }
    } else if (decisions.web2Denied() + decisions.solanaDenied() == 0) {
      notes.add(
          "Neither plane denied a request: a new caller may make %s at once, and more as time passes. Raise --requests to reach the limit."
              .formatted(number(limit.capacity(limit.solana()))));
    }
    long differing =
        result.modelled() == null
            ? decisions.differing()
            : result.modelled().outcome(limit.web2()).differing();
    if (result.measured() != null && result.measured().limitChanged()) {
      notes.add("The chain's limit was changed during the run, and Redis kept the old one.");
    } else if (differing > 0) {
      notes.add(
          "Under the same limit, the planes decided %s differently because their clocks differ: the chain counts whole seconds from a wallet's registration, and Redis counts milliseconds from the first request."
              .formatted(count(differing, "request")));
    }
    if (!limit.contenders().contains(Contender.WEB2_SLIDING_WINDOW)) {
      String max = number(Quota.MAX_SLIDING_LIMIT);
      notes.add("The sliding window is left out: it holds at most " + max + " requests.");
    }
    return notes;
  }

  static List<String> onLatency(ComparisonResult result) {
    if (result.measured() == null) {
      return List.of("No request was sent, so latency and compute units were not measured.");
    }
    List<String> notes = new ArrayList<>();
    ComparedLimit measured = result.measured().limit();
    if (measured.mode() != result.limit().mode()) {
      notes.add(
          "Each plane's latency, state and compute units were measured with the chain's own %s, and not with the modelled %s."
              .formatted(
                  measured.solana().algorithmName(), result.limit().solana().algorithmName()));
    }
    if (result.setup().local()) {
      notes.add("A local node does not wait for consensus, so a public cluster will be slower.");
    }
    notes.add("On Solana a denied request stops at simulation, and pays no fee.");
    List<LatencyChart.Row> rows = ComparisonCharts.latency(result.measured()).rows();
    if (rows.stream().anyMatch(row -> row.samples() < MIN_SAMPLES_FOR_P99)) {
      notes.add("With fewer than " + MIN_SAMPLES_FOR_P99 + " samples, p99 is the slowest sample.");
    }
    return notes;
  }

  static List<String> onCost(ComparisonResult result) {
    ModelledResult model = result.modelled();
    if (model == null) {
      return List.of();
    }
    PriceQuote quote = result.quote();
    List<String> notes = new ArrayList<>();
    notes.add(
        "%s: %s per allowed request, before any priority fee, and %s of rent per new wallet, which is never returned. That is %s bytes at %s per byte."
            .formatted(
                quote.assumed() ? "Assumed, because no node was asked" : "Quoted by the node",
                count(quote.feeLamports(), "lamport"),
                sol(quote.rentLamports()),
                PriceQuote.BYTES_PER_CALLER,
                count(quote.rentLamportsPerByte(), "lamport")));
    if (quote.assumed()) {
      notes.add(
          "Mainnet had this rate in %s, and is lowering it in steps to %s. Add --url mainnet-beta to ask for today's prices."
              .formatted(PriceQuote.ASSUMED_AS_OF, PriceQuote.FINAL_RENT_RATE));
    } else if (result.setup().local()) {
      notes.add("A local node has its own rate, and mainnet's is falling in steps.");
    }
    if (result.hasMonthlyCosts()) {
      notes.add(
          "A month is 30 days at the log's request rate. Its rent is an upper bound, because a returning caller pays none.");
      if (model.span().toDays() < 1) {
        notes.add(
            "The log covers only " + duration(model.span()) + ", so this is a rough estimate.");
      }
    } else {
      notes.add("The log is too short to scale to a month.");
    }
    notes.add("Web2 has no fee, and the cost of its servers is not included.");
    return notes;
  }

  /** What the measurement itself cost. */
  static String runCost(MeasuredResult measured) {
    MeasuredResult.Solana solana = measured.solana();
    return "This run cost %s for %s. The unspent SOL went back to the fee payer."
        .formatted(Lamports.asSol(solana.spentLamports()), count(solana.wallets(), "new wallet"));
  }
}
