package dev.ratectl.shell.terminal;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** All that one command writes: results to standard output, everything else to standard error. */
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

  /** Sets what adds its name to an address in a result. */
  public void labelWith(UnaryOperator<String> names) {
    labeller = names;
  }

  /** Sets what gives the web page of a transaction. */
  public void linkWith(Function<String, Optional<String>> pages) {
    explorer = pages;
  }

  /** Gives the page of each transaction that a message names. */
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

  /** A line of progress that stays. */
  public void note(String message) {
    tell(Style.FAINT.of(message));
  }

  public void warn(String message) {
    tell(Style.WARN.of("warning: "), message);
  }

  /** Each line of a message with several, such as a list of problems, stays a line. */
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

  /** Names the present wait, beside a spinner. Only a terminal shows it. */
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

  /** The answer, or nothing when there is no terminal to ask on. */
  public Optional<String> ask(String question) {
    spinner.stop();
    try {
      return streams.questions().ask(Line.escape(secrets.mask(question), ""));
    } finally {
      progress("Working");
    }
  }

  /** Writes a result. Returns false when data in it was lost. */
  public boolean print(Consumer<Text> result) {
    spinner.stop();
    Text text = text(streams.out());
    result.accept(text);
    return text.finish();
  }

  /** Writes a result in place of the whole screen, in one piece so that it does not flicker. */
  public void redraw(Consumer<Text> result) {
    spinner.stop();
    StringWriter frame = new StringWriter();
    Text text = text(new PrintWriter(frame));
    result.accept(text);
    text.finish();
    streams.out().print(HOME_AND_CLEAR + frame);
    streams.out().flush();
  }

  /** Writes to standard error what a question is about, whatever the output format. */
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
