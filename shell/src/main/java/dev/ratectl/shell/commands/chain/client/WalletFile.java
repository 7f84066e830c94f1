package dev.ratectl.shell.commands.chain.client;

import static dev.ratectl.shell.commands.chain.client.WalletRowReader.ADDRESS_LIKE;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.commands.chain.client.WalletRowReader.Row;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a list of wallets as people save it: one per line, or a column of a table with any common
 * separator. Blocking the wrong wallet is worse than stopping, so ambiguous input is rejected.
 */
final class WalletFile {
  /** A batch is planned in memory, and sends a transaction for every ten wallets. */
  static final int MAX_WALLETS = 20_000;

  static final String MAX_WALLETS_TEXT = "20,000";

  private static final int MAX_HEADING_ROWS = 1_000;
  private static final Pattern WALLET_HEADER =
      Pattern.compile(
          "(?i)((wallet|client|owner|account|solana|address|addr|pub(lic)?|key|id)(e?s)?[ _-]?){1,3}:?");

  /** What a second header row has below "wallet": nothing, a type, a remark or a table's rule. */
  private static final Pattern SUBHEADING =
      Pattern.compile(
          "(?i)|(str(ing)?|text|(var)?char|base ?58|required)\\b.*|\\(.*\\)|\\[.*]|:?[-=]+:?");

  private static final Pattern CODE_FENCE = Pattern.compile("(```+|~~~+) *[\\w-]{0,20}");

  private final String name;
  private final Consumer<String> note;
  private final WalletRowReader rows;
  private final List<Row> headings = new ArrayList<>();
  private boolean inFence;
  private boolean sawFence;
  private boolean sawAddress;
  private boolean notedProse;

  private WalletFile(String name, InputStream in, Consumer<String> note) throws IOException {
    this.name = name;
    this.note = note;
    this.rows = new WalletRowReader(name, TextFile.reader(in));
  }

  static Set<Address> read(Invocation call, Path file) {
    if (file.toString().equals("-")) {
      return read("Standard input", call.standardInput(), call.console()::note);
    }
    try (InputStream in = TextFile.open(file)) {
      return read(file.toString(), in, call.console()::note);
    } catch (IOException e) {
      throw TextFile.unreadable(file.toString(), e);
    }
  }

  /** Returns the wallets in file order, without duplicates. It stops at the first fault. */
  static Set<Address> read(String name, InputStream in, Consumer<String> note) {
    try {
      return new WalletFile(name, in, note).readWallets();
    } catch (IOException e) {
      throw TextFile.unreadable(name, e);
    }
  }

  private Set<Address> readWallets() throws IOException {
    Row first = nextRow();
    while (first != null && !first.mayHoldAddress() && headings.size() < MAX_HEADING_ROWS) {
      headings.add(first);
      first = nextRow();
    }
    if (first == null) {
      throw CommandException.badInput(
          name
              + " contains no wallet. It needs one address per line, or a CSV column of addresses.");
    }
    int column = checkHeadings(first);
    if (!sawAddress) {
      parseWallet(first, column);
    }
    Set<Address> wallets = new LinkedHashSet<>();
    for (Row row = first; row != null; row = nextRow()) {
      if (!repeatsHeading(row)) {
        wallets.add(parseWallet(row, column));
      }
      if (wallets.size() > MAX_WALLETS) {
        throw rows.invalid(
            row.line(),
            "the list has more than "
                + MAX_WALLETS_TEXT
                + " wallets, which is the most that one command takes. Split it.");
      }
    }
    return wallets;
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
   * Checks the rows above the first address, and returns the column of the wallets. Anything may
   * stand above the column header. Below it, or as a single word without one, text is more likely
   * an invalid address than a heading.
   */
  private int checkHeadings(Row first) {
    int header = headings.size() - 1;
    while (header >= 0 && !hasWalletHeader(headings.get(header))) {
      header--;
    }
    int column = findWalletColumn(header < 0 ? null : headings.get(header), first);
    for (int i = header + 1; i < headings.size(); i++) {
      Row row = headings.get(i);
      boolean isHeading =
          header < 0
              ? String.join(" ", row.cells()).strip().contains(" ")
              : i == header + 1 && SUBHEADING.matcher(row.cell(column)).matches();
      if (!isHeading) {
        parseWallet(row, column);
      }
    }
    for (Row row : headings) {
      if (sawAddress && !hasWalletHeader(row)) {
        note.accept(name + ":" + row.line() + " is treated as a heading.");
      }
    }
    return column;
  }

  private static boolean hasWalletHeader(Row row) {
    return row.cells().stream().anyMatch(WALLET_HEADER.asMatchPredicate());
  }

  /** Concatenated files repeat their header. */
  private boolean repeatsHeading(Row row) {
    return !row.mayHoldAddress()
        && headings.stream().anyMatch(heading -> heading.cells().equals(row.cells()));
  }

  private int findWalletColumn(@Nullable Row header, Row first) {
    List<Integer> candidates = first.columnsMatching(ADDRESS_LIKE.asPredicate());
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
      throw rows.invalid(
          first.line(),
          "more than one column contains an address. Add a header row that names the right column"
              + " \"wallet\".");
    }
    return Stream.concat(addressLike.stream(), candidates.stream()).findFirst().orElse(0);
  }

  private Address parseWallet(Row row, int column) {
    try {
      return Address.parse(row.cell(column));
    } catch (ChainException e) {
      throw rows.invalid(
          row.line(),
          row.cell(column).isEmpty()
              ? "the row has no wallet in column " + (column + 1) + "."
              : String.valueOf(e.getMessage()));
    }
  }
}
