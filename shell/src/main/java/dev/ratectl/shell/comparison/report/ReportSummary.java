package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.report.ComparisonFormat.traffic;
import static dev.ratectl.shell.report.FigureBasis.MEASURED;
import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.millis;
import static dev.ratectl.shell.report.ReportFormat.number;
import static dev.ratectl.shell.report.ReportFormat.period;
import static dev.ratectl.shell.report.ReportFormat.rounded;

import dev.ratectl.shell.comparison.measure.LatencyPercentiles;
import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.model.RuleFileOutcome;
import dev.ratectl.shell.comparison.report.ComparisonResult.Cost;
import dev.ratectl.shell.comparison.report.ComparisonResult.Decisions;
import dev.ratectl.shell.report.FigureBasis;
import dev.ratectl.shell.report.LogWarnings;
import dev.ratectl.shell.report.ReportBlock;
import dev.ratectl.shell.report.ReportTable;
import dev.ratectl.shell.report.ReportTable.KeyFigure;
import dev.ratectl.shell.report.UntrustedText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A report file's first screen, which lets a reader who knows neither plane choose one. */
record ReportSummary(ComparisonResult result) {
  static final String TITLE = "Rate limiting: on your own servers, or on Solana?";

  /** A smaller ratio between two latencies is treated as noise. */
  private static final double MIN_CLEAR_RATIO = 1.5;

  List<ReportBlock> blocks() {
    List<ReportBlock> blocks = new ArrayList<>();
    blocks.add(new ReportBlock.Subject(subject()));
    blocks.add(new ReportBlock.Verdict(verdict()));
    if (result.modelled() != null) {
      blocks.addAll(LogWarnings.of(result.modelled().log(), result.warnings()));
    }
    blocks.add(choiceTable());
    return blocks;
  }

  private List<Object> subject() {
    ComparedLimit limit = result.limit();
    String window = period(Duration.ofSeconds(limit.windowSeconds()));
    String ending = "each caller limited to " + count(limit.limit(), "request") + " per " + window;
    if (limit.burst() != limit.limit()) {
      ending += ", with token buckets that hold " + number(limit.burst());
    }
    ModelledResult model = result.modelled();
    if (model == null) {
      return List.of(
          count(result.decisions().requests(), "real request"), " through both, ", ending, ".");
    }
    RuleFileOutcome ruleFile = model.ruleFile();
    Object sides =
        ruleFile == null
            ? ", "
            : List.of(". Web2 follows ", new UntrustedText(ruleFile.name()), ", and Solana has ");
    return List.of(traffic(model), " in ", new UntrustedText(model.logName()), sides, ending, ".");
  }

  private String verdict() {
    return "%s %s Solana charges for each allowed request, but anyone can check its limit."
        .formatted(decisionVerdict(), speedVerdict());
  }

  private ReportTable choiceTable() {
    Decisions decisions = result.decisions();
    return ReportTable.of(
            ReportTable.Layout.CHOICE, "", "Web2: your own servers", "Solana: a public blockchain")
        .row(
            "Choose it when",
            "You protect a website or an API, and callers can take your word for the limit.",
            "You protect something that is already on Solana, or callers must be able to verify that the limit is fair.")
        .row("Time to decide", web2Latency(), solanaLatency())
        .row(
            result.hasMonthlyCosts() ? "Cost per month" : "Cost",
            new KeyFigure("No fees", "You pay for your servers, which are not priced here.", null),
            solanaCost())
        .row("Denied", denied(decisions.web2Denied()), denied(decisions.solanaDenied()))
        .row("Each caller needs", "Nothing new.", "A wallet that holds SOL, Solana's currency.");
  }

  private String decisionVerdict() {
    Decisions decisions = result.decisions();
    RuleFileOutcome ruleFile = result.ruleFile();
    if (ruleFile != null) {
      return "%s The two sides decide %s of %s differently."
          .formatted(
              new RuleFileSection(ruleFile).verdict(),
              number(decisions.differing()),
              count(decisions.requests(), "request"));
    }
    if (decisions.differing() > 0) {
      return "They agree on all but %s of %s."
          .formatted(number(decisions.differing()), count(decisions.requests(), "request"));
    }
    return decisions.web2Denied() == 0
        ? "Both allow every request."
        : "Both deny exactly the same requests.";
  }

  private String speedVerdict() {
    MeasuredResult measured = result.measured();
    if (measured == null) {
      return "Your own servers (Web2) charge no fee.";
    }
    double ratio =
        measured.solana().allowed().p50() / Math.max(0.001, measured.web2().allowed().p50());
    if (ratio < MIN_CLEAR_RATIO && ratio > 1 / MIN_CLEAR_RATIO) {
      return "Your own servers (Web2) were about as fast here.";
    }
    double times =
        BigDecimal.valueOf(Math.max(ratio, 1 / ratio)).round(new MathContext(2)).doubleValue();
    return "Your own servers (Web2) decided about %s times %s here."
        .formatted(rounded(times, 2), ratio > 1 ? "faster" : "slower");
  }

  private KeyFigure web2Latency() {
    return result.measured() == null
        ? new KeyFigure("Not measured", "One round trip to Redis.", null)
        : median(result.measured().web2().allowed(), "");
  }

  private KeyFigure solanaLatency() {
    if (result.measured() == null) {
      return new KeyFigure("Not measured", "A wait for the network to confirm.", null);
    }
    String cluster = result.setup().cluster();
    String where = cluster == null ? "" : ", on " + cluster;
    return median(
        result.measured().solana().allowed(),
        result.setup().local() ? ", on a local test node. The real network is slower" : where);
  }

  private static KeyFigure median(LatencyPercentiles latency, String where) {
    String meaning = "The median of " + count(latency.samples(), "request") + where + ".";
    return new KeyFigure(millis(latency.p50()), meaning, MEASURED);
  }

  private KeyFigure solanaCost() {
    if (result.modelled() == null) {
      String rent = result.amount(result.rentPerCaller());
      String meaning = "Per allowed request, plus " + rent + " once for each new caller's account.";
      return new KeyFigure(result.amount(result.feePerRequest()), meaning, result.priceBasis());
    }
    List<Cost> costs = result.hasMonthlyCosts() ? result.monthlyCosts() : result.logCosts();
    Cost cost =
        costs.stream()
            .filter(c -> c.contender() == result.limit().solana())
            .findAny()
            .orElseThrow();
    String fees = result.amount(cost.fees());
    String total = result.amount(cost.total());
    String rent = result.amount(result.quote().rentLamports());
    String rate = count(result.quote().rentLamportsPerByte(), "lamport");
    String prices =
        " The prices are %s, with rent at %s per byte.".formatted(result.quoteBasis(), rate);
    FigureBasis basis = result.costBasis();
    if (result.hasMonthlyCosts()) {
      String meaning =
          "The low end is fees alone. The high end adds %s for each new caller, if they keep arriving at this rate."
              .formatted(rent);
      return new KeyFigure(fees + " to " + total, meaning + prices, basis);
    }
    String meaning = fees + " in fees, plus " + rent + " once for each caller's account.";
    return new KeyFigure(total + " for this log", meaning + prices, basis);
  }

  private KeyFigure denied(long denied) {
    Decisions decisions = result.decisions();
    return new KeyFigure(
        rounded(100.0 * denied / decisions.requests(), 3) + "%",
        number(denied) + " of " + count(decisions.requests(), "request") + ".",
        decisions.basis());
  }
}
