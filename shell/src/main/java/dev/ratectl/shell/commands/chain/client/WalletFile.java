package dev.ratectl.shell.commands.chain.client;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a list of wallets as people save it: one per line, or a column of a table with any common
 * separator. Blocking the wrong wallet is worse than stopping, so ambiguous input is rejected.
 */
final class WalletFile {
  private static final int MAX_FILE_BYTES = 16 << 20;
  private static final String SEPARATORS = ",;\t|";
  private static final Pattern WALLET_HEADER =
      Pattern.compile(
          "(?i)((wallet|client|owner|account|solana|address|addr|pub(lic)?|key|id)(e?s)?[ _-]?){1,3}:?");
  private static final Pattern ADDRESS_LIKE = Pattern.compile("\\p{Alnum}{24}");
  private static final Pattern PADDING =
      Pattern.compile("^[\\s\\p{Z}\\p{Cf}'\"]+|[\\s\\p{Z}\\p{Cf}'\"]+$");

  private record Row(int line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    boolean hasWalletHeader() {
      return cells.stream().anyMatch(WALLET_HEADER.asMatchPredicate());
    }

    List<Integer> columnsMatching(Predicate<String> test) {
      return IntStream.range(0, cells.size()).filter(i -> test.test(cells.get(i))).boxed().toList();
    }
  }

  private final String name;
  private final Consumer<String> note;

  WalletFile(String name, Consumer<String> note) {
    this.name = name;
    this.note = note;
  }

  static Set<Address> read(Invocation call, Path file) {
    boolean piped = file.toString().equals("-");
    String name = piped ? "Standard input" : file.toString();
    String text =
        piped
            ? TextFile.read(call.standardInput(), name, MAX_FILE_BYTES)
            : TextFile.read(file, MAX_FILE_BYTES);
    return new WalletFile(name, call.console()::note).parse(text);
  }

  /** Returns the wallets in file order, without duplicates. */
  Set<Address> parse(String text) {
    List<Row> rows = splitRows(text, detectSeparator(text));
    int first = 0;
    Row header = null;
    while (first < rows.size() && isHeading(rows.get(first), header)) {
      header = rows.get(first++);
    }
    if (first == rows.size()) {
      throw CommandException.badInput(
          name
              + " contains no wallet. It needs one address per line, or a CSV column of addresses.");
    }
    for (Row skipped : rows.subList(0, first)) {
      if (!skipped.hasWalletHeader()) {
        note.accept(name + ":" + skipped.line() + " is treated as a heading.");
      }
    }
    int column = findWalletColumn(header, rows.get(first));
    Set<Address> wallets = new LinkedHashSet<>();
    for (Row row : rows.subList(first, rows.size())) {
      // Concatenated files repeat their header.
      if (header == null || !row.cells().equals(header.cells())) {
        wallets.add(parseWallet(row, column));
      }
    }
    return wallets;
  }

  /**
   * A single word, or any text below the column header, is more likely an invalid address than a
   * title.
   */
  private static boolean isHeading(Row row, @Nullable Row above) {
    boolean mayBeTitle = above == null || !above.hasWalletHeader();
    String all = String.join(" ", row.cells()).strip();
    return !ADDRESS_LIKE.matcher(all).find()
        && (row.hasWalletHeader() || (mayBeTitle && all.contains(" ")));
  }

  private int findWalletColumn(@Nullable Row header, Row first) {
    List<Integer> candidates = first.columnsMatching(cell -> ADDRESS_LIKE.matcher(cell).find());
    List<Integer> named =
        header == null ? List.of() : header.columnsMatching("wallet"::equalsIgnoreCase);
    if (named.size() == 1 && first.cells().size() > 1) {
      return named.get(0);
    }
    List<Integer> valid = first.columnsMatching(cell -> Address.tryParse(cell).isPresent());
    List<Integer> addressLike =
        candidates.stream()
            .filter(i -> valid.contains(i) || first.cell(i).matches("\\p{Alnum}{30,46}"))
            .toList();
    if (addressLike.size() > 1) {
      throw CommandException.badInput(
          name
              + ":"
              + first.line()
              + ": more than one column contains an address. Add a header row that names the"
              + " right column \"wallet\". Nothing was sent.");
    }
    return Stream.concat(addressLike.stream(), candidates.stream()).findFirst().orElse(0);
  }

  private Address parseWallet(Row row, int column) {
    try {
      return Address.parse(row.cell(column));
    } catch (ChainException e) {
      String cause =
          row.cell(column).isEmpty()
              ? "the row has no wallet in column " + (column + 1) + "."
              : e.getMessage();
      throw CommandException.badInput(
          name + ":" + row.line() + ": " + cause + " Nothing was sent.");
    }
  }

  /**
   * Uses the separator next to the first address, because a title or a note may contain any of the
   * others.
   */
  private static char detectSeparator(String text) {
    Matcher beside =
        Pattern.compile(
                "(?m)^(?!\\s*#)(?:.*?(["
                    + SEPARATORS
                    + "]))??[ \"']*+\\p{Alnum}{24,}+[ \"']*+(["
                    + SEPARATORS
                    + "]|#|$)")
            .matcher(text);
    if (!beside.find()) {
      return '\n';
    }
    String found = beside.group(1) != null ? beside.group(1) : beside.group(2);
    return found.isEmpty() || found.equals("#") ? '\n' : found.charAt(0);
  }

  /**
   * Splits the text as CSV, in which a quoted cell may contain separators and line breaks. Empty
   * rows and comments are dropped.
   *
   * <p>These lists are often typed by hand, so spaces may surround a quoted cell, and a quote that
   * does not enclose a whole cell is ordinary text. FastCSV cannot read both forms, and lets an
   * unclosed quote swallow the rest of the file.
   */
  private List<Row> splitRows(String text, char separator) {
    String end = Pattern.quote(String.valueOf(separator));
    Matcher cell =
        Pattern.compile(
                "\\G(?: *\"((?:[^\"]++|\"\")*+)\" *(?="
                    + end
                    + "|\n)|([^\n"
                    + end
                    + "]*+))("
                    + end
                    + "|\n)")
            .matcher(text + "\n");
    List<Row> rows = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    int line = 1;
    int start = 1;
    while (cell.find()) {
      String value = cell.group(1) != null ? cell.group(1) : cell.group(2);
      if (value.contains("\n")
          && value.lines().skip(1).anyMatch(rest -> ADDRESS_LIKE.matcher(rest).find())) {
        throw CommandException.badInput(
            name
                + ":"
                + line
                + ": a quote that opens here continues over a line with an address. Close the"
                + " quote. Nothing was sent.");
      }
      cells.add(PADDING.matcher(value.replaceFirst("\\s#.*", "")).replaceAll(""));
      line += (int) cell.group().chars().filter(c -> c == '\n').count();
      if (cell.group(3).equals("\n")) {
        boolean comment = value.strip().startsWith("#") && cells.size() == 1;
        if (!comment && !isIgnored(cells)) {
          rows.add(new Row(start, List.copyOf(cells)));
        }
        cells.clear();
        start = line;
      }
    }
    return rows;
  }

  /** Excel writes {@code sep=;} as a first line. A first column may be titled {@code #}. */
  private static boolean isIgnored(List<String> cells) {
    String first = cells.get(0);
    boolean comment = first.startsWith("#") && !(first.matches("#\\d*") && cells.size() > 1);
    return comment || first.startsWith("sep=") || String.join("", cells).isEmpty();
  }
}
