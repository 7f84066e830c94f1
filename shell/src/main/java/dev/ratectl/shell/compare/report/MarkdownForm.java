package dev.ratectl.shell.compare.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A comparison in GitHub's Markdown, for the summary of a CI job. Bars stand in for charts. */
final class MarkdownForm {
  private static final int BAR = 16;

  private MarkdownForm() {}

  static String of(Comparison found) {
    Summary summary = new Summary(found);
    List<String> blocks = new ArrayList<>();
    blocks.add("# " + Summary.TITLE);
    blocks.add(parts(summary.subject()));
    blocks.add("**" + part(summary.verdict()) + "**");
    blocks.add(table(summary.choice()));

    for (Section section : new Outline(found, BAR).sections()) {
      blocks.add("## " + section.title());
      for (Section.Block block : section.blocks()) {
        if (block instanceof Section.Prose prose) {
          blocks.add(parts(prose.parts()));
        } else if (block instanceof Section.Grid grid) {
          blocks.add(table(grid.table()));
        }
      }
    }
    return String.join("\n\n", blocks) + "\n";
  }

  private static String table(Table table) {
    String head = row(table.titles()) + "\n|" + "---|".repeat(table.titles().size());
    return head + table.rows().stream().map(row -> "\n" + row(row)).collect(Collectors.joining());
  }

  private static String row(List<?> cells) {
    return cells.stream().map(MarkdownForm::part).collect(Collectors.joining(" | ", "| ", " |"));
  }

  private static String parts(List<Object> parts) {
    return parts.stream().map(MarkdownForm::part).collect(Collectors.joining());
  }

  /**
   * Foreign text goes in a code span, where nothing is a link, a mention or a tag. Only a backtick
   * could end the span, and only a bar its cell, so those two are spelled out.
   */
  private static String part(Object part) {
    if (part instanceof Table.Foreign foreign) {
      return "`" + foreign.visible("`|") + "`";
    }
    if (part instanceof Table.Figure figure) {
      String basis = figure.basis() == null ? "" : " (" + figure.basis() + ")";
      return "**" + part(figure.value()) + "**" + basis + ". " + part(figure.meaning());
    }
    // GitHub takes what lies between two dollar signs for mathematics.
    return part.toString().replace("$", "\\$");
  }
}
