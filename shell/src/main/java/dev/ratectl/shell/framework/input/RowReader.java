package dev.ratectl.shell.framework.input;

import static java.util.Objects.requireNonNullElse;

import dev.ratectl.shell.framework.spec.CommandException;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a stream into the rows of a table, with only a small part of it in memory. As in CSV, a
 * quoted cell may contain separators and line breaks. Empty rows and comments are dropped.
 *
 * <p>These lists are often typed by hand, so spaces may surround a quoted cell, and a quote that
 * does not enclose a whole cell is ordinary text. FastCSV cannot read both forms, and lets an
 * unclosed quote swallow the rest of the file.
 */
final class RowReader {
  static final int MAX_FILE_CHARS = 16 << 20;
  private static final int MAX_ROW_CHARS = 64 << 10;
  private static final String SEPARATOR = "[,;\t|]";

  /** The cells of one row, and the line on which it starts. */
  record Row(int line, List<String> cells, boolean mayHoldAddress) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    List<Integer> columnsMatching(Predicate<String> test) {
      return IntStream.range(0, cells.size()).filter(i -> test.test(cells.get(i))).boxed().toList();
    }
  }

  private final String name;
  private final ListFormat<?> format;
  private final Reader in;
  private final StringBuilder window = new StringBuilder();
  private final Matcher cell;
  private final boolean skipsSemicolonLines;
  private int position;
  private int line = 1;
  private int charsRead;
  private boolean afterCarriageReturn;
  private boolean ended;

  RowReader(String name, Reader in, ListFormat<?> format) throws IOException {
    this.name = name;
    this.in = in;
    this.format = format;
    refill();
    Matcher first = firstAddress();
    boolean found = first.find();
    String before = found ? first.group("before") : null;
    String after = found ? first.group("after") : null;
    // In a table with semicolons before the addresses, such a line has an empty first cell.
    skipsSemicolonLines = format.semicolonComments() && !";".equals(before);
    String end = Pattern.quote(before != null ? before : requireNonNullElse(after, "\n"));
    String quoted = " *+\"((?:[^\"]++|\"\")*+)\" *+(?=" + end + "|\n)";
    cell =
        Pattern.compile("(?:" + quoted + "|([^\n" + end + "]*+))(" + end + "|\n)").matcher(window);
  }

  /** Returns the next row, or null at the end. */
  @Nullable Row next() throws IOException {
    for (refill(); position < window.length(); refill()) {
      if (skipsSemicolonLines && skipSemicolonLine()) {
        continue;
      }
      Row row = readRow();
      if (!isIgnored(row.cells())) {
        return row;
      }
    }
    return null;
  }

  CommandException invalid(int lineNumber, String cause) {
    return CommandException.badInput(name + ":" + lineNumber + ": " + cause + " Nothing was sent.");
  }

  private boolean skipSemicolonLine() {
    int start = position;
    while (start < window.length() - 1
        && (window.charAt(start) == ' ' || window.charAt(start) == '\t')) {
      start++;
    }
    int end = window.charAt(start) == ';' ? window.indexOf("\n", start) : -1;
    if (end >= 0) {
      position = end + 1;
      line++;
    }
    return end >= 0;
  }

  private Row readRow() {
    int start = line;
    int limit = Math.min(window.length(), position + MAX_ROW_CHARS);
    List<String> cells = new ArrayList<>();
    do {
      if (!cell.region(position, limit).lookingAt()) {
        throw invalid(
            start,
            "the row is longer than 64 KB. Put each " + format.noun() + " on a line of its own.");
      }
      position = cell.end();
      String value = cell.group(1) != null ? cell.group(1) : cell.group(2);
      int lineBreak = value.indexOf('\n');
      if (lineBreak >= 0) {
        if (format.addressLike().matcher(value).find(lineBreak)) {
          throw invalid(
              line,
              "a quote that opens here continues over a line with an address. Close the quote.");
        }
        line += (int) value.chars().filter(c -> c == '\n').count();
      }
      cells.add(trim(value));
    } while (!cell.group(3).equals("\n"));
    line++;
    return new Row(start, cells, cells.stream().anyMatch(format.addressLike().asPredicate()));
  }

  /** Removes a trailing comment, and the spaces, quotes and invisible characters at both ends. */
  private static String trim(String value) {
    int start = 0;
    int end = value.indexOf('#', 1);
    while (end > 0 && !Character.isWhitespace(value.charAt(end - 1))) {
      end = value.indexOf('#', end + 1);
    }
    end = end < 0 ? value.length() : end;
    while (start < end && isPadding(value.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(value.charAt(end - 1))) {
      end--;
    }
    return value.substring(start, end);
  }

  private static boolean isPadding(char c) {
    return c == '"'
        || c == '\''
        || Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || Character.getType(c) == Character.FORMAT;
  }

  /** Keeps at least a whole row in the window, with every line ending converted to a line feed. */
  private void refill() throws IOException {
    if (ended || window.length() - position >= MAX_ROW_CHARS) {
      return;
    }
    window.delete(0, position);
    position = 0;
    char[] chunk = new char[8192];
    while (window.length() < 4 * MAX_ROW_CHARS) {
      int count = in.read(chunk);
      if (count < 0) {
        ended = true;
        window.append('\n');
        return;
      }
      charsRead += count;
      if (charsRead > MAX_FILE_CHARS) {
        throw CommandException.badInput(
            name + " is larger than the limit of 16 MB. Is it the right file?");
      }
      for (int i = 0; i < count; i++) {
        append(chunk[i]);
      }
    }
  }

  private void append(char c) {
    if (c == 0) {
      throw CommandException.badInput(name + " is not a text file. Is it the right file?");
    }
    if (c != '\uFEFF' && !(c == '\n' && afterCarriageReturn)) {
      window.append(c == '\r' ? '\n' : c);
    }
    afterCarriageReturn = c == '\r';
  }

  /**
   * Finds the separators next to the first address, because a title or a note may contain any of
   * the others.
   */
  private Matcher firstAddress() {
    String comment = format.semicolonComments() ? "[#;]" : "#";
    String address = "[ \"']*+(?:" + format.wholeAddress() + ")[ \"']*+";
    return Pattern.compile(
            "(?m)^(?!\\h*+%s)(?:.*?(?<before>%s))??%s(?:(?<after>%s)|#|$)"
                .formatted(comment, SEPARATOR, address, SEPARATOR))
        .matcher(window);
  }

  /** Excel writes {@code sep=;} as a first line. A first column may be titled {@code #}. */
  private static boolean isIgnored(List<String> cells) {
    String first = cells.get(0);
    boolean comment = first.startsWith("#") && !(cells.size() > 1 && first.matches("#\\d*"));
    return comment || first.startsWith("sep=") || cells.stream().allMatch(String::isEmpty);
  }
}
