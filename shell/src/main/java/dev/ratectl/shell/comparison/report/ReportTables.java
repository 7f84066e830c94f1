package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.report.ComparisonFormat.names;
import static dev.ratectl.shell.comparison.report.ComparisonFormat.sol;
import static dev.ratectl.shell.report.FigureBasis.MEASURED;
import static dev.ratectl.shell.report.ReportFormat.bar;
import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.decisionBar;
import static dev.ratectl.shell.report.ReportFormat.millis;
import static dev.ratectl.shell.report.ReportFormat.number;
import static dev.ratectl.shell.report.ReportFormat.time;

import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.model.ModelledResult.Disagreement;
import dev.ratectl.shell.comparison.model.RuleFileOutcome;
import dev.ratectl.shell.comparison.report.ComparisonResult.Cost;
import dev.ratectl.shell.report.FigureBasis;
import dev.ratectl.shell.report.LatencyChart;
import dev.ratectl.shell.report.ReportTable;
import dev.ratectl.shell.report.UntrustedText;

/** Builds the tables that the report formats share. A bar width of zero omits the bar column. */
final class ReportTables {
  private static final int BAR_COLUMN = 1;
  private static final int MAX_DISAGREEMENTS = 8;

  private ReportTables() {}

  /** Adds rows for what one request and one caller cost on each plane. */
  static ReportTable addUnitCosts(ComparisonResult result, ReportTable table) {
    long fee = result.feePerRequest();
    long rent = result.rentPerCaller();
    FigureBasis basis = result.priceBasis();
    table.row("Fee per request", "none", count(fee, "lamport") + result.moneySuffix(fee), basis);
    table.row("Rent per caller", "none", sol(rent) + result.moneySuffix(rent), basis);
    String rate = count(result.quote().rentLamportsPerByte(), "lamport") + " per byte";
    table.row("Rent rate", "none", rate, result.quoteBasis());
    MeasuredResult measured = result.measured();
    if (measured != null) {
      Long bytes = measured.web2().stateBytes();
      String web2 = bytes == null ? "not reported" : count(bytes, "byte");
      table.row("Compute units", "none", number(measured.solana().computeUnits()), MEASURED);
      table.row("State per caller", web2, count(measured.solana().stateBytes(), "byte"), MEASURED);
    }
    return table;
  }

  static ReportTable latency(MeasuredResult measured, int barWidth) {
    LatencyChart chart = ComparisonCharts.latency(measured);
    ReportTable table =
        ReportTable.ofFigures("Latency, measured", "p50, log scale", "p50", "p99", "Samples");
    for (LatencyChart.Row row : chart.rows()) {
      String bar = bar(chart.position(row.p50()), barWidth);
      String samples = number(row.samples());
      table.row(row.label(), bar, millis(row.p50()), millis(row.p99()), samples);
    }
    return barWidth > 0 ? table : table.removeColumn(BAR_COLUMN);
  }

  static ReportTable outcomes(ModelledResult model, int barWidth) {
    ReportTable table =
        ReportTable.ofFigures("Modelled", "", "Allowed", "Denied", "Differ", "Worst burst");
    RuleFileOutcome ruleFile = model.ruleFile();
    if (ruleFile != null) {
      table.row(
          ModelledResult.RULE_FILE_TITLE,
          barWidth > 0 ? decisionBar(ruleFile.denied(), model.log().requests(), barWidth) : "",
          number(ruleFile.allowed()),
          number(ruleFile.denied()),
          number(ruleFile.differing()),
          "-");
    }
    for (ModelledResult.Outcome each : model.outcomes()) {
      table.row(
          each.contender().title(),
          barWidth > 0 ? decisionBar(each.denied(), model.log().requests(), barWidth) : "",
          number(each.allowed()),
          number(each.denied()),
          each.contender() == model.limit().solana() ? "-" : number(each.differing()),
          number(each.worstBurst()));
    }
    return barWidth > 0 ? table : table.removeColumn(BAR_COLUMN);
  }

  static ReportTable disagreements(ModelledResult model) {
    ReportTable table =
        ReportTable.ofProse("Allowed only by", "Requests", "First seen (UTC)", "From", "Request");
    for (Disagreement each : model.disagreements().stream().limit(MAX_DISAGREEMENTS).toList()) {
      table.row(
          names(each.allowedBy()),
          number(each.requests()),
          time(each.firstAt()),
          new UntrustedText(each.caller()),
          new UntrustedText(each.request()));
    }
    return table;
  }

  static ReportTable costs(ComparisonResult result) {
    String basis = result.quote().assumed() ? "at assumed prices" : "modelled";
    ReportTable table = ReportTable.ofFigures("Solana's cost, " + basis, "Fees", "Rent", "Total");
    result.logCosts().forEach(cost -> table.row(costRow(result, "This log", cost, "")));
    result.monthlyCosts().forEach(cost -> table.row(costRow(result, "Per month", cost, "≤ ")));
    return table;
  }

  private static Object[] costRow(ComparisonResult result, String period, Cost cost, String bound) {
    return new Object[] {
      period + ", " + cost.contender().algorithmName(),
      sol(cost.fees()),
      bound + sol(cost.rent()),
      bound + sol(cost.total()) + result.moneySuffix(cost.total())
    };
  }
}
