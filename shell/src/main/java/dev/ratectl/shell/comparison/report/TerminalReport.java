package dev.ratectl.shell.comparison.report;

import static dev.ratectl.shell.comparison.report.ComparisonFormat.names;
import static dev.ratectl.shell.comparison.report.ComparisonFormat.rate;
import static dev.ratectl.shell.comparison.report.ComparisonFormat.traffic;
import static dev.ratectl.shell.report.ReportFormat.count;
import static dev.ratectl.shell.report.ReportFormat.decisionBar;
import static dev.ratectl.shell.report.ReportFormat.number;

import dev.ratectl.shell.comparison.measure.MeasuredResult;
import dev.ratectl.shell.comparison.model.ModelledResult;
import dev.ratectl.shell.comparison.model.ModelledResult.Disagreement;
import dev.ratectl.shell.comparison.model.RuleFileOutcome;
import dev.ratectl.shell.comparison.report.ComparisonResult.Decisions;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.report.FigureBasis;
import dev.ratectl.shell.report.ReportBlock;
import dev.ratectl.shell.report.ReportTable;
import dev.ratectl.shell.report.UntrustedText;
import java.util.List;

/**
 * Prints a comparison within 80 columns, even into a pipe, because people paste it into tickets.
 */
public final class TerminalReport {
  private static final int MAX_WIDTH = 80;
  private static final int BAR_WIDTH = 20;
  private static final int OUTCOME_BAR_WIDTH = 14;
  private static final int MAX_DISAGREEMENTS = 3;

  private final ComparisonResult result;
  private final TextOutput text;

  public TerminalReport(ComparisonResult result, TextOutput text) {
    this.result = result;
    this.text = text.limitWidth(MAX_WIDTH);
  }

  public void print() {
    if (result.modelled() == null) {
      printSentRequests();
    } else {
      printLog(result.modelled());
    }
    text.blank();
    MeasuredResult measured = result.measured();
    if (measured != null) {
      printTable(ReportTables.latency(measured, BAR_WIDTH));
    }
    printNotes(ReportNotes.onLatency(result));
    text.blank().table("Property", "Web2", "Solana");
    PlaneProperty.ALL.forEach(each -> text.row(each.title(), each.web2(), each.solanaForPeople()));
    if (measured != null && !result.setup().local()) {
      text.blank().paragraph(ReportNotes.runCost(measured));
    }
  }

  private void printSentRequests() {
    Decisions decisions = result.decisions();
    long requests = decisions.requests();
    long web2 = decisions.web2Denied();
    long solana = decisions.solanaDenied();
    String limit = rate(result.limit()) + ", " + result.limit().solana().algorithmName();
    String sent = count(requests, "request") + " through each plane";
    text.paragraph(Style.STRONG.of(sent), " under the chain's limit: ", limit).blank();
    String web2Bar = decisionBar(web2, requests, BAR_WIDTH);
    ReportTable table =
        ReportTable.ofFigures("", "Web2", "Solana", "")
            .row("Decisions", web2Bar, decisionBar(solana, requests, BAR_WIDTH), "")
            .row("", totals(web2, requests), totals(solana, requests), decisions.basis());
    printTable(ReportTables.addUnitCosts(result, table));
    printNotes(ReportNotes.onDecisions(result));
  }

  private void printLog(ModelledResult model) {
    text.paragraph(Style.STRONG.of(model.logName()), ": ", traffic(model));
    if (model.log().problem().isPresent()) {
      text.paragraph("Incomplete: part of the log could not be read");
    }
    text.paragraph("Each address is treated as a wallet, under a limit of ", rate(model.limit()))
        .blank();
    printTable(ReportTables.outcomes(model, OUTCOME_BAR_WIDTH));
    printNotes(ReportNotes.onDecisions(result));
    if (model.ruleFile() == null) {
      printDisagreements(model);
    } else {
      printRuleFile(model.ruleFile());
    }
    text.blank();
    printTable(ReportTables.costs(result));
    printNotes(ReportNotes.onCost(result));
    text.blank();
    printTable(ReportTables.addUnitCosts(result, ReportTable.ofFigures("", "Web2", "Solana", "")));
  }

  private void printDisagreements(ModelledResult model) {
    if (!model.disagreements().isEmpty()) {
      text.blank();
    }
    for (Disagreement each : model.disagreements().stream().limit(MAX_DISAGREEMENTS).toList()) {
      String requests =
          count(each.requests(), "request") + (each.requests() == 1 ? " was" : " were");
      String example = each.requests() == 1 ? ":" : ". The first was:";
      text.paragraph(requests, " allowed only by ", names(each.allowedBy()), example)
          .line("  ", Style.FAINT.of(each.caller()), " ", Style.FAINT.of(truncateRequest(each)));
    }
  }

  private void printRuleFile(RuleFileOutcome ruleFile) {
    text.blank().paragraph(Style.STRONG.of(RuleFileSection.TITLE), " in ", ruleFile.name());
    for (ReportBlock block : new RuleFileSection(ruleFile).blocks()) {
      if (block instanceof ReportTable table) {
        text.blank();
        printTable(table);
      } else if (block instanceof ReportBlock.Paragraph paragraph) {
        text.paragraph(paragraph.text());
      }
    }
  }

  /**
   * Fits the request on its line, assuming that any non-ASCII character may be two columns wide.
   */
  private String truncateRequest(Disagreement disagreement) {
    int room = text.width() - disagreement.caller().length() - "  ".length() - " …".length();
    StringBuilder shown = new StringBuilder();
    for (int c : new UntrustedText(disagreement.request()).visible().codePoints().toArray()) {
      room -= c < 0x80 ? 1 : 2;
      if (room < 0) {
        return shown + "…";
      }
      shown.appendCodePoint(c);
    }
    return shown.toString();
  }

  private void printTable(ReportTable table) {
    text.table(table.titles().toArray(String[]::new));
    table.rows().forEach(row -> text.row(row.stream().map(TerminalReport::styled).toArray()));
  }

  private void printNotes(List<String> notes) {
    if (!notes.isEmpty()) {
      text.paragraph(Style.FAINT.of(String.join(" ", notes)));
    }
  }

  private static Object styled(Object cell) {
    if (cell instanceof List<?> parts) {
      return parts.stream().map(TerminalReport::styled).toList();
    }
    if (cell instanceof UntrustedText untrusted) {
      return untrusted.text();
    }
    if (cell instanceof FigureBasis) {
      return Style.FAINT.of(cell);
    }
    boolean isBar = cell.toString().matches("[█-░]+");
    return isBar ? Style.ACCENT.of(cell) : cell;
  }

  private static String totals(long denied, long requests) {
    return number(requests - denied) + " allowed, " + number(denied) + " denied";
  }
}
