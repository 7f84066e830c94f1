package dev.ratectl.shell.compare.report;

import dev.ratectl.shell.compare.measure.Measurement;
import dev.ratectl.shell.compare.model.Modelled;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.List;
import java.util.stream.Stream;

/** A comparison within 80 columns, in a pipe too, since it gets pasted into tickets. */
final class TerminalForm {
  private static final int COLUMNS = 80;
  private static final int BAR = 20;
  private static final int SHORT_BAR = 14;
  private static final int SPLITS = 3;

  private final Comparison found;
  private final Text text;

  TerminalForm(Comparison found, Text text) {
    this.found = found;
    this.text = text.atMost(COLUMNS);
  }

  void write() {
    Modelled model = found.modelled();
    Measurement measured = found.measured();
    if (model == null) {
      writeSent();
    } else {
      writeLog(model);
    }
    text.blank();
    if (measured != null) {
      print(Tables.latency(measured, BAR));
    }
    remark(Notes.onLatency(found));
    Table properties = Table.of("Property", "Web2", "Solana");
    Property.all().forEach(each -> properties.row(each.title(), each.web2(), each.solana()));
    text.blank();
    print(properties);
    if (measured != null && !found.setup().local()) {
      text.blank().paragraph(Notes.spent(measured));
    }
  }

  private void writeSent() {
    Comparison.Decisions decisions = found.decisions();
    long requests = decisions.requests();
    text.paragraph(
            Style.STRONG.of(Numbers.counted(requests, "request") + " through each plane"),
            " under the chain's limit: %s, %s"
                .formatted(Numbers.limit(found.terms()), found.terms().solana().method()))
        .blank();
    Table table =
        Table.of("", "Web2", "Solana", "")
            .row(
                "Decisions",
                Bars.split(decisions.web2Denied(), requests, BAR),
                Bars.split(decisions.solanaDenied(), requests, BAR),
                "")
            .row(
                "",
                tally(decisions.web2Denied(), requests),
                tally(decisions.solanaDenied(), requests),
                decisions.basis().toString());
    print(Tables.perRequest(found, table));
    remark(Notes.onDecisions(found));
  }

  private void writeLog(Modelled model) {
    text.paragraph(Style.STRONG.of(model.name()), ": ", Notes.traffic(model))
        .paragraph(
            "Each address stands for a wallet, under a limit of ", Numbers.limit(model.terms()))
        .blank();
    print(Tables.outcomes(model, SHORT_BAR));
    remark(Notes.onDecisions(found));
    if (!model.splits().isEmpty()) {
      text.blank();
    }
    for (Modelled.Split split : model.splits().stream().limit(SPLITS).toList()) {
      text.paragraph(
              "Only " + Tables.names(split.allowedBy()) + " allowed ",
              Numbers.counted(split.requests(), "request"),
              ", such as")
          .line("  ", Style.FAINT.of(split.caller()), " ", Style.FAINT.of(fitted(split)));
    }
    text.blank();
    print(Tables.costs(found, model));
    remark(Notes.onCost(found));
    text.blank();
    print(Tables.perRequest(found, Table.of("", "Web2", "Solana", "")));
  }

  /** Cut as if every character but ASCII were wide, since one of them may be. */
  private String fitted(Modelled.Split split) {
    int room = text.width() - split.caller().length() - "  ".length() - " …".length();
    StringBuilder shown = new StringBuilder();
    for (int c : new Table.Foreign(split.request()).visible("").codePoints().toArray()) {
      room -= c < 0x80 ? 1 : 2;
      if (room < 0) {
        return shown + "…";
      }
      shown.appendCodePoint(c);
    }
    return shown.toString();
  }

  private void print(Table table) {
    text.table(table.titles().toArray(String[]::new));
    for (List<Object> row : table.rows()) {
      text.row(row.stream().map(TerminalForm::styled).toArray());
    }
  }

  private void remark(List<String> notes) {
    if (!notes.isEmpty()) {
      text.paragraph(Style.FAINT.of(String.join(" ", notes)));
    }
  }

  private static Object styled(Object cell) {
    String content = cell.toString();
    if (content.matches("[█-░]+")) {
      return Style.ACCENT.of(content);
    }
    boolean isBasis = Stream.of(Basis.values()).anyMatch(basis -> content.equals(basis.toString()));
    return isBasis ? Style.FAINT.of(content) : content;
  }

  private static String tally(long denied, long requests) {
    return Numbers.whole(requests - denied) + " allowed, " + Numbers.whole(denied) + " denied";
  }
}
