package dev.ratectl.shell.framework.output;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Writes human-readable output. A part of a line or of a cell is a {@link Style.Span}, a list of
 * parts, null (shown as a dash), or any other object (shown as its string). In every part, control
 * characters are escaped, including line breaks.
 */
public final class TextOutput {
  /**
   * Every terminal is at least this wide. Shorter text skips the width query, which starts a
   * process.
   */
  private static final int MIN_TERMINAL_WIDTH = 30;

  private final PrintWriter out;
  private final boolean colour;
  private final IntSupplier terminalWidth;
  private UnaryOperator<String> labeller = UnaryOperator.identity();
  private Function<String, Optional<String>> explorer = signature -> Optional.empty();
  private final List<List<StyledLine>> pending = new ArrayList<>();
  private List<StyledLine> headers = List.of();
  private int width;

  public TextOutput(PrintWriter out, boolean colour, IntSupplier width) {
    this.out = out;
    this.colour = colour;
    this.terminalWidth = width;
  }

  /**
   * Sets the function that labels addresses in fields and tables. It applies to parts that are only
   * an address.
   */
  TextOutput withAddressLabeller(UnaryOperator<String> names) {
    labeller = names;
    return this;
  }

  /** Sets the function that returns the explorer link for a transaction signature. */
  TextOutput withExplorerLinks(Function<String, Optional<String>> pages) {
    explorer = pages;
    return this;
  }

  /** Writes one line, without wrapping. */
  public TextOutput line(@Nullable Object... parts) {
    printPending();
    out.println(join(parts).render(colour));
    return this;
  }

  /** Prose, wrapped at spaces to fit the terminal. */
  public TextOutput paragraph(@Nullable Object... parts) {
    printPending();
    printWrapped("", join(parts));
    return this;
  }

  public TextOutput heading(String title) {
    return line(Style.STRONG.of(title));
  }

  public TextOutput blank() {
    return line("");
  }

  /**
   * Writes a label and its value. The label is faint unless it has its own style. Consecutive
   * fields are aligned.
   */
  public TextOutput field(Object label, @Nullable Object... value) {
    if (!headers.isEmpty()) {
      printPending();
    }
    StyledLine labelled = cell(value == null ? null : Arrays.asList(value));
    pending.add(List.of(join(label instanceof String ? Style.FAINT.of(label) : label), labelled));
    return this;
  }

  /**
   * Writes a transaction's signature as a field, with an explorer link if the cluster is public.
   */
  public TextOutput signature(String signature) {
    field("Signature", signature);
    explorer.apply(signature).ifPresent(link -> field("Explorer", link));
    return this;
  }

  /**
   * Starts a table. If it is too wide, its cells wrap. If it still does not fit, each row is
   * written as a list of fields.
   */
  public TextOutput table(String... titles) {
    printPending();
    headers = Arrays.stream(titles).map(title -> join(Style.FAINT.of(title))).toList();
    return this;
  }

  /** A row of the table, with one cell for each title. */
  public TextOutput row(@Nullable Object... cells) {
    if (cells.length != headers.size()) {
      throw new IllegalStateException(cells.length + " cells under " + headers.size() + " titles");
    }
    List<StyledLine> row = new ArrayList<>(cells.length);
    for (Object each : cells) {
      row.add(cell(each));
    }
    pending.add(row);
    return this;
  }

  /** Writes machine-readable data, such as YAML or CSV. Its line breaks and tabs are kept. */
  public TextOutput data(String data) {
    printPending();
    out.print(StyledLine.escape(data.replace("\r\n", "\n"), "\n\t"));
    return this;
  }

  /** The terminal's width in columns, or {@link SessionStreams#UNLIMITED} in a pipe. */
  public int width() {
    if (width == 0) {
      width = terminalWidth.getAsInt();
    }
    return width;
  }

  /** Limits the width of all further output, even in a pipe. */
  public TextOutput limitWidth(int columns) {
    width = Math.min(width(), columns);
    return this;
  }

  /** Flushes pending output. */
  public void finish() {
    printPending();
    out.flush();
  }

  private StyledLine join(@Nullable Object... parts) {
    return StyledLine.of(parts == null ? null : Arrays.asList(parts), UnaryOperator.identity());
  }

  private StyledLine cell(@Nullable Object parts) {
    return StyledLine.of(parts, labeller);
  }

  private void printPending() {
    if (!headers.isEmpty()) {
      printTable();
    } else if (!pending.isEmpty()) {
      printFields(pending);
    }
    pending.clear();
    headers = List.of();
  }

  private void printTable() {
    pending.add(0, headers);
    if (new TableLayout(pending, headers.size()).print(out, width(), colour)) {
      return;
    }
    for (int index = 1; index < pending.size(); index++) {
      List<List<StyledLine>> fields = new ArrayList<>();
      for (int column = 0; column < headers.size(); column++) {
        fields.add(List.of(headers.get(column), pending.get(index).get(column)));
      }
      out.print(index > 1 ? System.lineSeparator() : "");
      printFields(fields);
    }
  }

  /** A value that cannot fit beside its label goes on a line of its own. */
  private void printFields(List<List<StyledLine>> fields) {
    int labels = 0;
    for (List<StyledLine> field : fields) {
      labels = Math.max(labels, field.get(0).width() + 2);
    }
    for (List<StyledLine> field : fields) {
      StyledLine label = field.get(0);
      StyledLine value = field.get(1);
      int room =
          labels + value.width() <= MIN_TERMINAL_WIDTH ? MIN_TERMINAL_WIDTH : width() - labels;
      if (value.width() > room && value.maxWordWidth() > room) {
        out.println(label.render(colour));
        printWrapped("  ", value);
        continue;
      }
      String lead = label.render(colour) + " ".repeat(labels - label.width());
      for (StyledLine line : value.wrap(room)) {
        out.println((lead + line.render(colour)).stripTrailing());
        lead = " ".repeat(labels);
      }
    }
  }

  private void printWrapped(String indent, StyledLine text) {
    int room = text.width() <= MIN_TERMINAL_WIDTH ? MIN_TERMINAL_WIDTH : width() - indent.length();
    for (StyledLine line : text.wrap(room)) {
      out.println(indent + line.render(colour));
    }
  }
}
