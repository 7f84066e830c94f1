package dev.ratectl.shell.compare.report;

import static dev.ratectl.shell.compare.report.Numbers.counted;
import static dev.ratectl.shell.compare.report.Numbers.whole;

import dev.ratectl.chain.send.Lamports;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.shell.compare.measure.Measurement;
import dev.ratectl.shell.compare.measure.Quote;
import dev.ratectl.shell.compare.model.Contender;
import dev.ratectl.shell.compare.model.Modelled;
import dev.ratectl.shell.compare.model.Terms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What must be said beside the figures for them to be read rightly. */
final class Notes {
  /** With fewer samples than this, the 99th percentile is the slowest one. */
  private static final int SAMPLES_FOR_P99 = 100;

  private static final Duration A_DAY = Duration.ofDays(1);

  private Notes() {}

  static List<String> all(Comparison found) {
    return Stream.of(onDecisions(found), onLatency(found), onCost(found))
        .flatMap(List::stream)
        .toList();
  }

  static List<String> onDecisions(Comparison found) {
    List<String> notes = new ArrayList<>();
    Terms terms = found.terms();
    Comparison.Decisions decisions = found.decisions();
    Measurement measured = found.measured();
    if (found.modelled() != null) {
      notes.add(
          "\"Differ\" counts the requests decided otherwise than by %s, the chain's mode. The worst burst is the most that one caller got through in any %s."
              .formatted(terms.solana().title(), Numbers.window(terms)));
    } else if (decisions.web2Denied() + decisions.solanaDenied() == 0) {
      notes.add(
          "Neither plane denied a request: a new caller may make %s at once, and more as time passes. A larger --requests reaches the limit."
              .formatted(whole(terms.capacity(terms.solana()))));
    }
    if (measured != null && measured.limitChanged()) {
      notes.add("The chain's limit was changed during the run, and Redis kept the old one.");
    } else if (decisions.differing() > 0) {
      notes.add(
          "The planes decided %s differently, as their clocks are out of step: the chain counts whole seconds from a wallet's registration, and Redis milliseconds from the first request."
              .formatted(counted(decisions.differing(), "request")));
    }
    if (!terms.contenders().contains(Contender.WEB2_SLIDING_WINDOW)) {
      notes.add(
          "The sliding window is left out: it holds at most "
              + whole(Quota.MAX_SLIDING_LIMIT)
              + " requests.");
    }
    return notes;
  }

  static List<String> onLatency(Comparison found) {
    Measurement measured = found.measured();
    if (measured == null) {
      return List.of("No request was sent, so latency and compute units were not measured.");
    }
    List<String> notes = new ArrayList<>();
    if (found.setup().local()) {
      notes.add("A local node's latency holds no consensus: a public cluster is slower.");
    }
    notes.add("A denial on Solana ends at simulation, and pays no fee.");
    if (Timing.of(measured).stream().anyMatch(row -> row.latency().samples() < SAMPLES_FOR_P99)) {
      notes.add("Below " + SAMPLES_FOR_P99 + " samples, p99 is the slowest one.");
    }
    return notes;
  }

  static List<String> onCost(Comparison found) {
    Modelled model = found.modelled();
    if (model == null) {
      return List.of();
    }
    Quote quote = found.quote();
    List<String> notes = new ArrayList<>();
    notes.add(
        "Quoted by the node: %s for each allowed request, before any priority fee, and %s of rent for each new wallet, which is never returned."
            .formatted(counted(quote.feeLamports(), "lamport"), Numbers.sol(quote.rentLamports())));
    if (Bill.forMonth(model, quote).isEmpty()) {
      notes.add("The log is too short to scale to a month.");
    } else {
      notes.add(
          "A month is 30 days at the log's pace; its rent is a ceiling, as a caller who returns pays none.");
      if (model.span().compareTo(A_DAY) < 0) {
        notes.add("The log covers only " + Numbers.span(model.span()) + ", so that is rough.");
      }
    }
    notes.add("Web2 has no fee, and its servers are not priced here.");
    return notes;
  }

  /** What the measurement itself cost. */
  static String spent(Measurement measured) {
    Measurement.Solana solana = measured.solana();
    return "This run cost %s for %s, and took back the rest."
        .formatted(Lamports.asSol(solana.spentLamports()), counted(solana.wallets(), "new wallet"));
  }

  /** Such as {@code 10,000 requests from 1,753 addresses over 3.5 days}. */
  static String traffic(Modelled model) {
    return "%s from %s%s over %s"
        .formatted(
            counted(model.log().requests(), "request"),
            model.callersEstimated() ? "about " : "",
            counted(model.callers(), "address"),
            Numbers.span(model.span()));
  }
}
