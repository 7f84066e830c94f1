package dev.ratectl.shell.framework.output;

import static java.util.stream.Collectors.joining;

import dev.ratectl.rules.text.QuotedText;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** The pieces of a report in GitHub's Markdown. */
public final class MarkdownSyntax {
  /**
   * A word or a number with its punctuation, which GitHub cannot take for anything else. It links
   * {@code www.} as an address, and seven hexadecimal digits as a commit.
   */
  private static final Pattern PLAIN_WORD =
      Pattern.compile(
          "(?i)(?!.*(www|[0-9a-f]{7}))[(\"']*([a-z][a-z'-]*|[0-9][0-9,]*(\\.[0-9]+)?%?)[)\"'.,:;]*");

  private MarkdownSyntax() {}

  /**
   * Puts a stranger's text in a code span, where nothing is a link, a mention or a tag. Only a
   * backtick or a line break could end the span, and only a vertical bar could end its cell, so
   * those are escaped.
   */
  public static String untrusted(String text) {
    return "`" + (text.isEmpty() ? " " : QuotedText.escape(text, "`|")) + "`";
  }

  /**
   * Prepares sentences that may quote a stranger. Plain words stay prose, and each run of other
   * words becomes a code span, because a backslash does not stop a mention.
   */
  public static String untrustedProse(String text) {
    StringJoiner prose = new StringJoiner(" ");
    List<String> code = new ArrayList<>();
    for (String word : text.split(" ", -1)) {
      if (PLAIN_WORD.matcher(word).matches()) {
        moveAsCode(code, prose);
        prose.add(word);
      } else {
        code.add(word);
      }
    }
    moveAsCode(code, prose);
    return prose.toString();
  }

  /** A final punctuation mark belongs to the sentence, so it stays outside the code span. */
  private static void moveAsCode(List<String> words, StringJoiner prose) {
    String code = String.join(" ", words);
    words.clear();
    if (!code.isBlank()) {
      int end = code.length() - (code.matches(".+[.,:;]") ? 1 : 0);
      prose.add(untrusted(code.substring(0, end)) + code.substring(end));
    }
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
