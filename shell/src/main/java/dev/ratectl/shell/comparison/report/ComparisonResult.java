package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.report.ComparisonFormat.sol;
import static dev.ratectl.shell.report.FigureBasis.ASSUMED;
import static dev.ratectl.shell.report.FigureBasis.MEASURED;
import static dev.ratectl.shell.report.FigureBasis.MODELLED;
import static dev.ratectl.shell.report.FigureBasis.QUOTED;
import static java.util.Objects.requireNonNull;

import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.measure.PriceQuote;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.Contender;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.model.RuleFileOutcome;
import dev.ratectl.shell.report.FigureBasis;
import dev.ratectl.shell.report.ReportDocument;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything that one run of `compare` found: a measurement, a model of a log, or both. */
public record ComparisonResult(
    Setup setup,
    PriceQuote quote,
    @Nullable MeasuredResult measured,
    @Nullable ModelledResult modelled,
    @Nullable SolPrice price) {
  private static final int TEXT_BAR_WIDTH = 16;
  private static final Duration MONTH = Duration.ofDays(30);

  /** A log shorter than this says nothing about a month. */
  private static final Duration MIN_SPAN_TO_SCALE = Duration.ofMinutes(1);

  /**
   * Where and when the comparison was made. No address here contains a secret. The node, the
   * program and the commitment are empty if there was none, because JSON has promised strings.
   *
   * @param cluster the name of a public cluster, or null
   * @param local whether the node runs on this machine, with no other validator to agree with
   * @param redis null when nothing was measured
   */
  public record Setup(
      Instant time,
      String node,
      @Nullable String cluster,
      boolean local,
      String programId,
      String commitment,
      @Nullable String redis) {

    public static Setup withoutServers(Instant time) {
      return new Setup(time, "", null, false, "", "", null);
    }
  }

  /**
   * The totals of both planes: for the log if there is one, and otherwise for the sent requests. A
   * rule file, if there is one, is the Web2 side.
   */
  record Decisions(
      long requests, long web2Denied, long solanaDenied, long differing, FigureBasis basis) {}

  /** What callers would pay on Solana for some traffic, in lamports. Denials are free. */
  record Cost(Contender contender, long fees, long rent) {
    long total() {
      return fees + rent;
    }
  }

  /** Lays the comparison out for a report file. Without charts, its tables get text bars. */
  public ReportDocument toReport(boolean withCharts) {
    return new ReportDocument(
        ReportSummary.TITLE,
        new ReportSummary(this).blocks(),
        ReportBody.of(this, withCharts ? 0 : TEXT_BAR_WIDTH));
  }

  @Nullable RuleFileOutcome ruleFile() {
    return modelled == null ? null : modelled.ruleFile();
  }

  List<String> warnings() {
    return modelled == null ? List.of() : modelled.warnings();
  }

  ComparedLimit limit() {
    return modelled != null ? modelled.limit() : requireNonNull(measured).limit();
  }

  Decisions decisions() {
    if (modelled != null) {
      ModelledResult.Outcome web2 = modelled.outcome(limit().web2());
      long solana = modelled.outcome(limit().solana()).denied();
      long requests = modelled.log().requests();
      RuleFileOutcome ruleFile = modelled.ruleFile();
      return ruleFile == null
          ? new Decisions(requests, web2.denied(), solana, web2.differing(), MODELLED)
          : new Decisions(requests, ruleFile.denied(), solana, ruleFile.differing(), MODELLED);
    }
    MeasuredResult run = requireNonNull(measured);
    return new Decisions(
        run.requests().size(),
        run.count(request -> !request.web2Allowed()),
        run.count(request -> !request.solanaAllowed()),
        run.count(request -> request.web2Allowed() != request.solanaAllowed()),
        MEASURED);
  }

  long feePerRequest() {
    return measured != null ? measured.solana().feeLamports() : quote.feeLamports();
  }

  long rentPerCaller() {
    return measured != null ? measured.solana().rentLamports() : quote.rentLamports();
  }

  /** Where {@link #feePerRequest} and {@link #rentPerCaller} come from. */
  FigureBasis priceBasis() {
    return measured != null ? MEASURED : quoteBasis();
  }

  FigureBasis quoteBasis() {
    return quote.assumed() ? ASSUMED : QUOTED;
  }

  /** Where {@link #logCosts} and {@link #monthlyCosts} come from. */
  FigureBasis costBasis() {
    return quote.assumed() ? ASSUMED : MODELLED;
  }

  /** The log's cost in each chain mode: a fee per allowed request, and rent per caller. */
  List<Cost> logCosts() {
    if (modelled == null) {
      return List.of();
    }
    long rent = modelled.callers() * quote.rentLamports();
    return modelled.outcomes().stream()
        .filter(outcome -> outcome.contender().isOnChain())
        .map(each -> new Cost(each.contender(), each.allowed() * quote.feeLamports(), rent))
        .toList();
  }

  /**
   * The cost of 30 days at the log's request rate, or nothing if the log is too short. The rent is
   * an upper bound, because a returning caller pays none.
   */
  List<Cost> monthlyCosts() {
    if (modelled == null || modelled.span().compareTo(MIN_SPAN_TO_SCALE) < 0) {
      return List.of();
    }
    double scale = (double) MONTH.toMillis() / modelled.span().toMillis();
    return logCosts().stream()
        .map(c -> new Cost(c.contender, Math.round(c.fees * scale), Math.round(c.rent * scale)))
        .toList();
  }

  boolean hasMonthlyCosts() {
    return !monthlyCosts().isEmpty();
  }

  /** Formats an amount as money if the user gave a SOL price, and otherwise as SOL. */
  String amount(long lamports) {
    return price == null ? sol(lamports) : price.format(lamports);
  }

  /** Returns a suffix such as {@code " ($0.20)"}, which is empty without a SOL price. */
  String moneySuffix(long lamports) {
    return price == null ? "" : " (" + price.format(lamports) + ")";
  }
}
