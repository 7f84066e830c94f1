package dev.ratectl.shell.framework.output;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * All output of one command. Results go to standard output, and everything else to standard error.
 * Secrets are masked in messages. A result is a user's data, and is printed as it is.
 */
public final class Console implements AutoCloseable {
  private static final String HOME_AND_CLEAR = "\033[H\033[2J";

  private final SessionStreams streams;
  private final SecretMasker secrets;
  private final boolean colour;
  private final Spinner spinner;
  private UnaryOperator<String> labeller = UnaryOperator.identity();
  private volatile Function<String, Optional<String>> explorer = signature -> Optional.empty();

  public Console(SessionStreams streams, SecretMasker secrets, boolean colour) {
    this.streams = streams;
    this.secrets = secrets;
    this.colour = colour;
    this.spinner = new Spinner(streams.err());
  }

  /** Sets the function that adds labels to the addresses in a result. */
  public void setAddressLabeller(UnaryOperator<String> names) {
    labeller = names;
  }

  /** Sets the function that returns the explorer link for a transaction signature. */
  public void setExplorerLinks(Function<String, Optional<String>> pages) {
    explorer = pages;
  }

  /** Prints the explorer link for each transaction signature in a message. */
  public void printExplorerLinks(String message) {
    for (String word : message.split("\\W+", -1)) {
      explorer.apply(word).ifPresent(this::note);
    }
  }

  public SecretMasker secrets() {
    return secrets;
  }

  /** Whether results go to a terminal, where {@link #redraw} replaces the screen. */
  public boolean isTerminal() {
    return streams.outIsTerminal();
  }

  /** Prints a status line, which stays on the screen, unlike the spinner. */
  public void note(String message) {
    printToStderr(Style.FAINT.of(secrets.mask(message)));
  }

  public void warn(String message) {
    printToStderr(Style.WARN.of("warning: "), secrets.mask(message));
  }

  /**
   * Prints an error. A message with several lines, such as a list of problems, keeps its line
   * breaks.
   */
  public void error(String message) {
    String[] lines = secrets.mask(message).split("\n");
    printToStderr(Style.BAD.of("error: "), lines.length == 0 ? "" : lines[0]);
    for (int i = 1; i < lines.length; i++) {
      printToStderr(lines[i]);
    }
  }

  public void stackTrace(Throwable failure) {
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    String masked = secrets.maskLibraryMessages(trace.toString(), failure);
    secrets.maskInputError(masked).replace("\t", "    ").lines().forEach(this::note);
  }

  /** Shows a spinner with what the command is waiting for. It appears only on a terminal. */
  public void progress(String label) {
    if (streams.errIsTerminal()) {
      spinner.show(printable(label));
    }
  }

  /** As {@link #progress(String)}, with a bar. */
  public void progress(String label, long done, long total) {
    if (streams.errIsTerminal()) {
      progress(Spinner.bar(done, total) + " " + label);
    }
  }

  /** Whether there is a terminal to ask at. Each of the three questions below needs one. */
  public boolean canAsk() {
    return streams.prompter() != null;
  }

  /** Asks a question whose default answer is No. */
  public boolean confirm(String question) {
    return withPrompter(prompter -> prompter.confirm(printable(question)));
  }

  /**
   * Asks for a line of text, which no history keeps. Empty if the operator cancels.
   *
   * @param echo turns what has been typed into what the screen shows
   */
  public Optional<String> ask(String question, UnaryOperator<String> echo) {
    return withPrompter(
        prompter ->
            prompter.ask(printable(question), typed -> StyledLine.escape(echo.apply(typed), "")));
  }

  /**
   * Lets the operator tick items in a list, and returns those in their order. Cancelling ticks
   * none.
   *
   * @param row an item's line, which may hold strangers' text. A narrow terminal cuts off its end.
   */
  public <T> List<T> select(
      String question, String headings, List<T> items, Function<T, String> row) {
    if (items.isEmpty()) {
      return List.of();
    }
    List<String> rows = items.stream().map(row).map(text -> StyledLine.escape(text, "")).toList();
    return withPrompter(prompter -> prompter.select(printable(question), headings, rows)).stream()
        .map(items::get)
        .toList();
  }

  /** Writes a result. */
  public void print(Consumer<TextOutput> result) {
    spinner.stop();
    TextOutput text = text(streams.out());
    result.accept(text);
    text.finish();
  }

  /** Why standard output could not be written, as on a full disk. A closed pipe does not count. */
  public Optional<String> causeOfLostOutput() {
    return StandardOutput.causeOfLoss(streams.out());
  }

  /** Replaces the whole screen with a result. It uses a single write, to avoid flicker. */
  public void redraw(Consumer<TextOutput> result) {
    spinner.stop();
    StringWriter frame = new StringWriter();
    TextOutput text = text(new PrintWriter(frame));
    result.accept(text);
    text.finish();
    streams.out().print(HOME_AND_CLEAR + frame);
    streams.out().flush();
  }

  /** Writes details, as for a confirmation prompt, to standard error in any output format. */
  public void preview(Consumer<TextOutput> subject) {
    synchronized (spinner) {
      spinner.erase();
      TextOutput text =
          new TextOutput(streams.err(), colour && streams.errIsTerminal(), streams.width());
      subject.accept(text);
      text.finish();
    }
  }

  @Override
  public void close() {
    spinner.stop();
  }

  private <T> T withPrompter(Function<OperatorPrompter, T> question) {
    spinner.stop();
    try {
      return question.apply(Objects.requireNonNull(streams.prompter(), "no terminal").get());
    } finally {
      progress("Working");
    }
  }

  private String printable(String message) {
    return StyledLine.escape(secrets.mask(message), "");
  }

  private TextOutput text(PrintWriter out) {
    return new TextOutput(out, colour && streams.outIsTerminal(), streams.width())
        .withAddressLabeller(labeller)
        .withExplorerLinks(explorer);
  }

  private void printToStderr(Object... parts) {
    preview(text -> text.line(parts));
  }
}
