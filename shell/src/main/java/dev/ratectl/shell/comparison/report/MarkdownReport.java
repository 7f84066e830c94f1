package dev.ratectl.shell.comparison.report;

import static java.util.stream.Collectors.joining;

import dev.ratectl.shell.comparison.report.ReportTable.KeyFigure;
import java.util.List;
import java.util.StringJoiner;

/**
 * Renders a comparison as GitHub Markdown, for a CI job's summary. Text bars replace the charts.
 */
final class MarkdownReport {
  private static final int BAR_WIDTH = 16;

  private MarkdownReport() {}

  static String render(ComparisonResult result) {
    ReportSummary summary = new ReportSummary(result);
    StringJoiner markdown = new StringJoiner("\n\n", "", "\n");
    markdown.add("# " + ReportSummary.TITLE);
    markdown.add(summary.subject().stream().map(MarkdownReport::inline).collect(joining()));
    markdown.add("**" + inline(summary.verdict()) + "**");
    markdown.add(table(summary.choiceTable()));
    for (ReportBlock block : ReportBody.of(result, BAR_WIDTH)) {
      if (block instanceof ReportBlock.Heading heading) {
        markdown.add("## " + heading.title());
      } else if (block instanceof ReportBlock.Paragraph paragraph) {
        markdown.add(inline(paragraph.text()));
      } else if (block instanceof ReportTable table) {
        markdown.add(table(table));
      }
    }
    return markdown.toString();
  }

  private static String table(ReportTable table) {
    String head = row(table.titles()) + "\n|" + "---|".repeat(table.titles().size());
    return head + table.rows().stream().map(row -> "\n" + row(row)).collect(joining());
  }

  private static String row(List<?> cells) {
    return cells.stream().map(MarkdownReport::inline).collect(joining(" | ", "| ", " |"));
  }

  /**
   * Untrusted text goes in a code span, where nothing is a link, a mention or a tag. Only a
   * backtick could end the span, and only a vertical bar could end its cell, so those two are
   * escaped.
   */
  private static String inline(Object part) {
    if (part instanceof UntrustedText untrusted) {
      return "`" + untrusted.escape("`|") + "`";
    }
    if (part instanceof KeyFigure figure) {
      String basis = figure.basis() == null ? "" : " (" + figure.basis() + ")";
      return "**" + inline(figure.value()) + "**" + basis + ". " + inline(figure.meaning());
    }
    // GitHub renders the text between two dollar signs as mathematics.
    return part.toString().replace("$", "\\$");
  }
}
