package dev.ratectl.shell.terminal;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * All output of one command. Results go to standard output, and everything else to standard error.
 */
public final class Console implements AutoCloseable {
  private static final String HOME_AND_CLEAR = "\033[H\033[2J";

  private final Streams streams;
  private final Secrets secrets;
  private final boolean colour;
  private final Spinner spinner;
  private UnaryOperator<String> labeller = UnaryOperator.identity();
  private volatile Function<String, Optional<String>> explorer = signature -> Optional.empty();

  public Console(Streams streams, Secrets secrets, boolean colour) {
    this.streams = streams;
    this.secrets = secrets;
    this.colour = colour;
    this.spinner = new Spinner(streams.err());
  }

  /** Sets the function that adds labels to the addresses in a result. */
  public void labelWith(UnaryOperator<String> names) {
    labeller = names;
  }

  /** Sets the function that returns the explorer link for a transaction signature. */
  public void linkWith(Function<String, Optional<String>> pages) {
    explorer = pages;
  }

  /** Prints the explorer link for each transaction signature in a message. */
  public void noteLinksIn(String message) {
    for (String word : message.split("\\W+", -1)) {
      explorer.apply(word).ifPresent(this::note);
    }
  }

  public Secrets secrets() {
    return secrets;
  }

  /** Whether results go to a terminal, where {@link #redraw} replaces the screen. */
  public boolean isTerminal() {
    return streams.outIsTerminal();
  }

  /** Prints a status line, which stays on the screen, unlike the spinner. */
  public void note(String message) {
    tell(Style.FAINT.of(message));
  }

  public void warn(String message) {
    tell(Style.WARN.of("warning: "), message);
  }

  /**
   * Prints an error. A message with several lines, such as a list of problems, keeps its line
   * breaks.
   */
  public void error(String message) {
    String[] lines = message.split("\n");
    tell(Style.BAD.of("error: "), lines.length == 0 ? "" : lines[0]);
    for (int i = 1; i < lines.length; i++) {
      tell(lines[i]);
    }
  }

  public void stackTrace(Throwable failure) {
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    secrets.maskComplaint(trace.toString()).replace("\t", "    ").lines().forEach(this::note);
  }

  /** Shows a spinner with what the command is waiting for. It appears only on a terminal. */
  public void progress(String label) {
    if (streams.errIsTerminal()) {
      spinner.show(Line.escape(secrets.mask(label), ""));
    }
  }

  /** As {@link #progress(String)}, with a bar. */
  public void progress(String label, long done, long total) {
    if (streams.errIsTerminal()) {
      progress(Spinner.bar(done, total) + " " + label);
    }
  }

  /** Asks the operator and returns the answer, or empty if there is no terminal. */
  public Optional<String> ask(String question) {
    spinner.stop();
    try {
      return streams.questions().ask(Line.escape(secrets.mask(question), ""));
    } finally {
      progress("Working");
    }
  }

  /** Writes a result. Returns false if its machine-readable data could not be written. */
  public boolean print(Consumer<Text> result) {
    spinner.stop();
    Text text = text(streams.out());
    result.accept(text);
    return text.finish();
  }

  /** Replaces the whole screen with a result. It uses a single write, to avoid flicker. */
  public void redraw(Consumer<Text> result) {
    spinner.stop();
    StringWriter frame = new StringWriter();
    Text text = text(new PrintWriter(frame));
    result.accept(text);
    text.finish();
    streams.out().print(HOME_AND_CLEAR + frame);
    streams.out().flush();
  }

  /** Writes the details for a confirmation prompt to standard error, whatever the output format. */
  public void preview(Consumer<Text> subject) {
    synchronized (spinner) {
      spinner.erase();
      Text text =
          new Text(
              streams.err(), colour && streams.errIsTerminal(), streams.width(), secrets::mask);
      subject.accept(text);
      text.finish();
    }
  }

  @Override
  public void close() {
    spinner.stop();
  }

  private Text text(PrintWriter out) {
    return new Text(out, colour && streams.outIsTerminal(), streams.width(), secrets::mask)
        .labelling(labeller)
        .linking(explorer);
  }

  private void tell(Object... parts) {
    preview(text -> text.line(parts));
  }
}
