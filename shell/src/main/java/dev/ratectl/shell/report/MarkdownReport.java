package dev.ratectl.shell.report;

import static java.util.stream.Collectors.joining;

import dev.ratectl.shell.framework.output.MarkdownSyntax;
import dev.ratectl.shell.report.ReportTable.KeyFigure;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * Renders a report as GitHub Markdown, for a pull request or a CI job's summary. It has no charts.
 */
public final class MarkdownReport {
  private MarkdownReport() {}

  public static String render(ReportDocument report) {
    StringJoiner markdown = new StringJoiner("\n\n", "", "\n");
    markdown.add("# " + inline(report.title()));
    Stream.concat(report.summary().stream(), report.body().stream())
        .filter(block -> !(block instanceof ReportBlock.Chart))
        .forEach(block -> markdown.add(block(block)));
    return markdown.toString();
  }

  private static String block(ReportBlock block) {
    if (block instanceof ReportBlock.Heading heading) {
      return "## " + heading.title();
    }
    if (block instanceof ReportBlock.Subject subject) {
      return inline(subject.parts());
    }
    if (block instanceof ReportBlock.Verdict verdict) {
      return "**" + inline(verdict.text()) + "**";
    }
    if (block instanceof ReportBlock.Warning warning) {
      return "> **Warning:** " + MarkdownSyntax.untrustedProse(warning.untrusted().text());
    }
    if (block instanceof ReportTable table) {
      return MarkdownSyntax.table(
          cells(table.titles()), table.rows().stream().map(MarkdownReport::cells).toList());
    }
    return inline(((ReportBlock.Paragraph) block).text());
  }

  private static List<String> cells(List<?> parts) {
    return parts.stream().map(MarkdownReport::inline).toList();
  }

  private static String inline(Object part) {
    if (part instanceof List<?> parts) {
      return parts.stream().map(MarkdownReport::inline).collect(joining());
    }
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
