package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.report.FigureBasis.MEASURED;
import static dev.ratectl.shell.comparison.report.FigureBasis.MODELLED;
import static dev.ratectl.shell.comparison.report.ReportFormat.count;
import static dev.ratectl.shell.comparison.report.ReportFormat.millis;
import static dev.ratectl.shell.comparison.report.ReportFormat.number;
import static dev.ratectl.shell.comparison.report.ReportFormat.period;
import static dev.ratectl.shell.comparison.report.ReportFormat.rounded;
import static dev.ratectl.shell.comparison.report.ReportFormat.traffic;

import dev.ratectl.shell.comparison.measure.LatencyPercentiles;
import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.report.ComparisonResult.Cost;
import dev.ratectl.shell.comparison.report.ComparisonResult.Decisions;
import dev.ratectl.shell.comparison.report.ReportTable.KeyFigure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.List;

/** A report file's first screen, which lets a reader who knows neither plane choose one. */
record ReportSummary(ComparisonResult result) {
  static final String TITLE = "Rate limiting: on your own servers, or on Solana?";

  /** A smaller ratio between two latencies is treated as noise. */
  private static final double MIN_CLEAR_RATIO = 1.5;

  /** Says what was compared. Each part is a string, or {@link UntrustedText}. */
  List<Object> subject() {
    ComparedLimit limit = result.limit();
    String window = period(Duration.ofSeconds(limit.windowSeconds()));
    String ending =
        ", each caller limited to " + count(limit.limit(), "request") + " per " + window;
    if (limit.burst() != limit.limit()) {
      ending += ", with token buckets that hold " + number(limit.burst());
    }
    ModelledResult model = result.modelled();
    return model == null
        ? List.of(
            count(result.decisions().requests(), "real request"), " through both", ending, ".")
        : List.of(traffic(model), " in ", new UntrustedText(model.logName()), ending, ".");
  }

  String verdict() {
    return "%s %s Solana charges for each allowed request, but anyone can check its limit."
        .formatted(decisionVerdict(), speedVerdict());
  }

  ReportTable choiceTable() {
    Decisions decisions = result.decisions();
    return ReportTable.ofProse("", "Web2: your own servers", "Solana: a public blockchain")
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
    if (result.hasMonthlyCosts()) {
      String meaning =
          "The low end is fees alone. The high end adds %s for each new caller, if they keep arriving at this rate."
              .formatted(rent);
      return new KeyFigure(fees + " to " + total, meaning, MODELLED);
    }
    String meaning = fees + " in fees, plus " + rent + " once for each caller's account.";
    return new KeyFigure(total + " for this log", meaning, MODELLED);
  }

  private KeyFigure denied(long denied) {
    Decisions decisions = result.decisions();
    return new KeyFigure(
        rounded(100.0 * denied / decisions.requests(), 3) + "%",
        number(denied) + " of " + count(decisions.requests(), "request") + ".",
        decisions.basis());
  }
}
