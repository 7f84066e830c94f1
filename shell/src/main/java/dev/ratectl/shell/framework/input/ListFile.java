package dev.ratectl.shell.framework.input;

import dev.ratectl.chain.ChainException;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.framework.input.RowReader.Row;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a list of addresses as people save it: one per line, or a column of a table with any common
 * separator. Blocking the wrong caller is worse than stopping, so ambiguous input is rejected.
 */
public final class ListFile<T> {
  /** Reads a file or standard input. Messages refer to it as {@code name}. */
  public interface Parser<R> {
    R parse(String name, InputStream in, Consumer<String> note);
  }

  public static final int MAX_CHARS = RowReader.MAX_FILE_CHARS;

  private static final int MAX_HEADING_ROWS = 1_000;

  /** What a second header row has below the title: nothing, a type, a remark or a table's rule. */
  private static final Pattern SUBHEADING =
      Pattern.compile(
          "(?i)|(str(ing)?|text|(var)?char|base ?58|required)\\b.*|\\(.*\\)|\\[.*]|:?[-=]+:?");

  private static final Pattern CODE_FENCE = Pattern.compile("(```+|~~~+) *[\\w-]{0,20}");

  private final String name;
  private final Consumer<String> note;
  private final ListFormat<T> format;
  private final RowReader rows;
  private final List<Row> headings = new ArrayList<>();
  private boolean inFence;
  private boolean sawFence;
  private boolean sawAddress;
  private boolean notedProse;

  private ListFile(String name, Reader in, ListFormat<T> format, Consumer<String> note)
      throws IOException {
    this.name = name;
    this.format = format;
    this.note = note;
    this.rows = new RowReader(name, in, format);
  }

  /** Gives a file to the parser, or standard input if the path is {@code -}. */
  public static <R> R open(Invocation call, Path file, Parser<R> parser) {
    if (file.toString().equals("-")) {
      return parser.parse("Standard input", call.standardInput(), call.console()::note);
    }
    try (InputStream in = TextFile.open(file)) {
      return parser.parse(file.toString(), in, call.console()::note);
    } catch (IOException e) {
      throw TextFile.unreadable(file.toString(), e);
    }
  }

  /** Returns the entries in file order, without duplicates. It stops at the first fault. */
  public static <T> Set<T> read(String name, Reader in, ListFormat<T> format, Consumer<String> note)
      throws IOException {
    return new ListFile<>(name, in, format, note).readEntries();
  }

  private Set<T> readEntries() throws IOException {
    Row first = nextRow();
    while (first != null && !first.mayHoldAddress() && headings.size() < MAX_HEADING_ROWS) {
      headings.add(first);
      first = nextRow();
    }
    if (first == null) {
      throw CommandException.badInput(
          name
              + " contains no "
              + format.noun()
              + ". It needs one address per line, or a CSV column of addresses.");
    }
    int column = checkHeadings(first);
    if (!sawAddress) {
      parseEntry(first, column);
    }
    Set<T> entries = new LinkedHashSet<>();
    for (Row row = first; row != null; row = nextRow()) {
      if (!repeatsHeading(row)) {
        entries.add(parseEntry(row, column));
      }
      if (entries.size() > format.maxEntries()) {
        throw rows.invalid(
            row.line(),
            String.format(
                Locale.ROOT,
                "the list has more than %,d %s, which is the most that one command takes. Split it.",
                format.maxEntries(),
                format.plural()));
      }
    }
    return entries;
  }

  /** Skips Markdown's code fences, and the prose around them. An address there is never skipped. */
  private @Nullable Row nextRow() throws IOException {
    for (Row row = rows.next(); row != null; row = rows.next()) {
      if (CODE_FENCE.matcher(row.cell(0)).matches() && !row.mayHoldAddress()) {
        if (!sawFence && !sawAddress) {
          headings.forEach(this::noteProse);
          headings.clear();
        }
        inFence = !inFence;
        sawFence = true;
      } else if (inFence || !sawFence || row.mayHoldAddress()) {
        sawAddress = sawAddress || row.mayHoldAddress();
        return row;
      } else {
        noteProse(row);
      }
    }
    return null;
  }

  /** Only the first such row is mentioned, since there may be any number of them. */
  private void noteProse(Row row) {
    if (!notedProse) {
      note.accept(name + ":" + row.line() + ": text outside the code fence is skipped.");
    }
    notedProse = true;
  }

  /**
   * Checks the rows above the first address, and returns the column of the entries. Anything may
   * stand above the column header. Below it, or as a single word without one, text is more likely
   * an invalid address than a heading.
   */
  private int checkHeadings(Row first) {
    int header = headings.size() - 1;
    while (header >= 0 && !hasHeader(headings.get(header))) {
      header--;
    }
    int column = findColumn(header < 0 ? null : headings.get(header), first);
    for (int i = header + 1; i < headings.size(); i++) {
      Row row = headings.get(i);
      boolean isHeading =
          header < 0
              ? String.join(" ", row.cells()).strip().contains(" ")
              : i == header + 1 && SUBHEADING.matcher(row.cell(column)).matches();
      if (!isHeading) {
        parseEntry(row, column);
      }
    }
    for (Row row : headings) {
      if (sawAddress && !hasHeader(row)) {
        note.accept(name + ":" + row.line() + " is treated as a heading.");
      }
    }
    return column;
  }

  private boolean hasHeader(Row row) {
    return row.cells().stream().anyMatch(format.header().asMatchPredicate());
  }

  /** Concatenated files repeat their header. */
  private boolean repeatsHeading(Row row) {
    return !row.mayHoldAddress()
        && headings.stream().anyMatch(heading -> heading.cells().equals(row.cells()));
  }

  private int findColumn(@Nullable Row header, Row first) {
    List<Integer> candidates = first.columnsMatching(format.addressLike().asPredicate());
    List<Integer> named =
        header == null ? List.of() : header.columnsMatching(format.columnName()::equalsIgnoreCase);
    if (named.size() == 1 && first.cells().size() > 1) {
      return named.get(0);
    }
    List<Integer> addressLike = first.columnsMatching(format.wholeAddress().asMatchPredicate());
    if (addressLike.size() > 1) {
      throw rows.invalid(
          first.line(),
          "more than one column contains an address. Add a header row that names the right column"
              + " \""
              + format.columnName()
              + "\".");
    }
    return Stream.concat(addressLike.stream(), candidates.stream()).findFirst().orElse(0);
  }

  private T parseEntry(Row row, int column) {
    try {
      return format.parser().apply(row.cell(column));
    } catch (ChainException | RulesException e) {
      throw rows.invalid(
          row.line(),
          row.cell(column).isEmpty()
              ? "the row has no " + format.noun() + " in column " + (column + 1) + "."
              : String.valueOf(e.getMessage()));
    }
  }
}
