package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.report.ComparisonFormat.rate;
import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.number;
import static dev.ratectl.shell.report.ReportFormat.time;
import static java.util.Objects.requireNonNull;

import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.model.RuleFileOutcome;
import dev.ratectl.shell.comparison.report.ComparisonResult.Cost;
import dev.ratectl.shell.report.FigureBasis;
import dev.ratectl.shell.report.ReportBlock;
import dev.ratectl.shell.report.ReportBlock.Heading;
import dev.ratectl.shell.report.ReportBlock.Paragraph;
import dev.ratectl.shell.report.ReportTable;
import dev.ratectl.shell.report.UntrustedText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds the sections that follow a report file's {@link ReportSummary}. */
final class ReportBody {
  private static final long EXAMPLE_REQUESTS = 1_000_000;
  private static final long EXAMPLE_CALLERS = 1000;

  private final List<ReportBlock> blocks = new ArrayList<>();
  private final ComparisonResult result;
  private final int barWidth;

  private ReportBody(ComparisonResult result, int barWidth) {
    this.result = result;
    this.barWidth = barWidth;
  }

  /** Tables get text bars of {@code barWidth} characters. Zero omits them, in favour of charts. */
  static List<ReportBlock> of(ComparisonResult result, int barWidth) {
    ReportBody body = new ReportBody(result, barWidth);
    body.addRuleFile();
    body.addLatency();
    body.addCost();
    body.addDecisions();
    body.addProperties();
    body.addMethod();
    return body.blocks;
  }

  private void addRuleFile() {
    RuleFileOutcome ruleFile = result.ruleFile();
    if (ruleFile != null) {
      blocks.add(new Heading(RuleFileSection.TITLE));
      blocks.addAll(new RuleFileSection(ruleFile).blocks());
    }
  }

  private void addLatency() {
    blocks.add(new Heading("How long a decision takes"));
    if (result.measured() != null) {
      blocks.add(ComparisonCharts.latency(result.measured()));
      blocks.add(ReportTables.latency(result.measured(), barWidth));
    }
    addParagraph(ReportNotes.onLatency(result));
  }

  private void addCost() {
    blocks.add(new Heading("What it costs"));
    if (result.modelled() == null) {
      long fees = EXAMPLE_REQUESTS * result.feePerRequest();
      Cost cost = new Cost(result.limit().solana(), fees, EXAMPLE_CALLERS * result.rentPerCaller());
      String subject =
          "Modelled from the measured prices: %s allowed requests from %s callers."
              .formatted(number(EXAMPLE_REQUESTS), number(EXAMPLE_CALLERS));
      blocks.add(ComparisonCharts.costs(subject, List.of(cost), result));
    } else {
      boolean monthly = result.hasMonthlyCosts();
      String subject = monthly ? "a month at the log's request rate." : "this log.";
      List<Cost> costs = monthly ? result.monthlyCosts() : result.logCosts();
      blocks.add(
          ComparisonCharts.costs(
              "Modelled from " + result.quoteBasis() + " prices: " + subject, costs, result));
      blocks.add(ReportTables.costs(result));
      addParagraph(ReportNotes.onCost(result));
    }
    blocks.add(
        ReportTables.addUnitCosts(result, ReportTable.ofFigures("", "Web2", "Solana", "Basis")));
    SolPrice price = result.price();
    addParagraph(
        "SOL is Solana's currency, and a lamport is a billionth of a SOL. Rent is the deposit that"
            + " keeps a caller's account on chain; this program never pays it back. Compute units"
            + " measure the work of one request."
            + (price == null
                ? ""
                : " Money is shown at the given price of " + price + " per SOL."));
  }

  private void addDecisions() {
    blocks.add(new Heading("Which requests are denied"));
    ModelledResult model = result.modelled();
    if (model == null) {
      blocks.add(ComparisonCharts.decisions(requireNonNull(result.measured())));
      addParagraph("Both planes counted with a " + result.limit().solana().algorithmName() + ".");
      addParagraph(ReportNotes.onDecisions(result));
      return;
    }
    addParagraph(
        "A fixed window resets its count when the window ends. A sliding window looks back one"
            + " window from each request. A token bucket refills gradually.");
    blocks.add(ComparisonCharts.decisions(model));
    blocks.add(ReportTables.outcomes(model, barWidth));
    addParagraph(ReportNotes.onDecisions(result));
    blocks.add(ComparisonCharts.worstBursts(model));
    if (model.disagreements().isEmpty()) {
      addParagraph("Under the same limit, all algorithms agree on every request in this log.");
    } else {
      addParagraph(
          "Where the algorithms disagree under the same limit, most common first (modelled):");
      blocks.add(ReportTables.disagreements(model));
    }
  }

  private void addProperties() {
    ReportTable table = ReportTable.ofProse("Property", "The question", "Web2", "Solana");
    PlaneProperty.ALL.forEach(
        p -> table.row(p.title(), p.question(), p.web2(), p.solanaForPeople()));
    blocks.add(new Heading("How they differ by design"));
    blocks.add(table);
  }

  private void addMethod() {
    blocks.add(new Heading("Method"));
    addParagraph(
        Stream.of(FigureBasis.values())
            .map(basis -> "A figure marked \"" + basis + "\" is " + basis.meaning() + ".")
            .toList());
    ComparisonResult.Setup setup = result.setup();
    MeasuredResult measured = result.measured();
    if (measured != null) {
      String requests = count(measured.requests().size(), "request");
      addParagraph(
          "%s went to both planes in turn, from a throwaway caller and a new wallet, under the limit on chain: %s. No live setting was changed. %s"
              .formatted(requests, rate(measured.limit()), ReportNotes.runCost(measured)));
      addParagraph(
          "Latency is measured at the client, one request at a time, after a warm-up. For Web2 it covers one script in Redis, without an HTTP gateway. For Solana it runs from simulation until the transaction is %s. The size of Redis's state is what Redis reports after one request; a sliding window's state grows with use."
              .formatted(setup.commitment()));
    }
    ModelledResult model = result.modelled();
    if (model != null) {
      addParagraph(
          "The log runs from %s to %s UTC, and was replayed using its own timestamps. Each address, or IPv6 /%s, is treated as a wallet that registers with its first request. Differential tests check that the models match the Redis scripts and the program. The models assume that every request lands at its logged time, and that no caller reacts to a denial."
              .formatted(
                  time(model.log().from(), model.timeline().step()),
                  time(model.log().to(), model.timeline().step()),
                  model.ipv6Prefix()));
    }
    ReportTable table =
        ReportTable.ofProse("Setup", "").row("Made by ratectl", time(setup.time()) + " UTC");
    addServer(table, "Solana node", setup.node());
    addServer(table, "Program", setup.programId());
    addServer(table, "Redis", setup.redis());
    blocks.add(table);
  }

  private static void addServer(ReportTable table, String title, @Nullable String address) {
    if (address != null && !address.isEmpty()) {
      table.row(title, new UntrustedText(address));
    }
  }

  private void addParagraph(String text) {
    blocks.add(new Paragraph(text));
  }

  private void addParagraph(List<String> sentences) {
    if (!sentences.isEmpty()) {
      addParagraph(String.join(" ", sentences));
    }
  }
}
