package dev.ratectl.shell.framework.output;

import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.text.QuotedText;
import java.util.List;

/** The pieces of a report in GitHub's Markdown. */
public final class MarkdownSyntax {
  private MarkdownSyntax() {}

  /**
   * Puts a stranger's text in a code span, where nothing is a link, a mention or a tag. Only a
   * backtick or a line break could end the span, and only a vertical bar could end its cell, so
   * those are escaped.
   */
  public static String untrusted(String text) {
    return "`" + (text.isEmpty() ? " " : QuotedText.escape(text, "`|")) + "`";
  }

  /** Prepares ratectl's own words. GitHub renders text between two dollar signs as mathematics. */
  public static String trusted(String text) {
    return text.replace("$", "\\$");
  }

  /** Lays out cells that are Markdown already. */
  public static String table(List<String> titles, List<List<String>> rows) {
    String head = row(titles) + "\n|" + "---|".repeat(titles.size());
    return head + rows.stream().map(row -> "\n" + row(row)).collect(joining());
  }

  private static String row(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |";
  }
}
