package dev.ratectl.shell.comparison.report;

import static java.util.stream.Collectors.joining;

import dev.ratectl.shell.comparison.report.ReportTable.KeyFigure;
import dev.ratectl.shell.framework.output.MarkdownSyntax;
import java.util.List;
import java.util.StringJoiner;

/**
 * Renders a comparison as GitHub Markdown, for a CI job's summary. Text bars replace the charts.
 */
public final class MarkdownReport {
  private static final int BAR_WIDTH = 16;

  private MarkdownReport() {}

  public static String render(ComparisonResult result) {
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
    return MarkdownSyntax.table(
        cells(table.titles()), table.rows().stream().map(MarkdownReport::cells).toList());
  }

  private static List<String> cells(List<?> parts) {
    return parts.stream().map(MarkdownReport::inline).toList();
  }

  private static String inline(Object part) {
    if (part instanceof UntrustedText untrusted) {
      return MarkdownSyntax.untrusted(untrusted.text());
    }
    if (part instanceof KeyFigure figure) {
      String basis = figure.basis() == null ? "" : " (" + figure.basis() + ")";
      return "**" + inline(figure.value()) + "**" + basis + ". " + inline(figure.meaning());
    }
    return MarkdownSyntax.trusted(part.toString());
  }
}
