package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.output.LinePrompter;
import dev.ratectl.shell.framework.output.OperatorPrompter;
import java.io.IOError;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jline.reader.EndOfFileException;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.impl.AbstractPosixTerminal;
import org.jline.terminal.spi.Pty;
import org.jline.utils.NonBlockingReader;
import org.jspecify.annotations.Nullable;

/** Asks with Spring Shell's components, which need a terminal but no Spring context. */
public final class TerminalPrompter implements OperatorPrompter {
  private static final Size USUAL_SIZE = new Size(80, 24);
  private static final String SHOW_CURSOR = "\033[?25h";
  private static final long POLL_MILLIS = 100;

  private final @Nullable Terminal promptTerminal;

  private TerminalPrompter(@Nullable Terminal promptTerminal) {
    this.promptTerminal = promptTerminal;
  }

  /** For a single command. It takes the terminal for each question, and then gives it back. */
  public static OperatorPrompter onStandardError() {
    return new TerminalPrompter(null);
  }

  static OperatorPrompter on(Terminal promptTerminal) {
    return new TerminalPrompter(promptTerminal);
  }

  @Override
  public boolean confirm(String question) {
    return askOn(
        terminal -> InputLine.confirm(terminal, question), lines -> lines.confirm(question), false);
  }

  @Override
  public Optional<String> ask(String question, UnaryOperator<String> echo) {
    return askOn(
        terminal -> InputLine.ask(terminal, question, echo),
        lines -> lines.ask(question, echo),
        Optional.empty());
  }

  @Override
  public List<Integer> select(String question, String headings, List<String> rows) {
    return askOn(
        terminal -> RowSelector.select(terminal, question, headings, rows),
        lines -> lines.select(question, headings, rows),
        List.of());
  }

  private <T> T askOn(
      Function<Terminal, T> component, Function<OperatorPrompter, T> plain, T cancelled) {
    try (Terminal own = promptTerminal == null ? open() : null) {
      Terminal terminal = own == null ? Objects.requireNonNull(promptTerminal) : own;
      return terminal instanceof AbstractPosixTerminal capable
          ? withAllKeys(capable, () -> component.apply(terminal))
          : plain.apply(new LinePrompter(terminal.writer(), text -> readLine(terminal, text)));
    } catch (IOException | IOError | EndOfFileException | IllegalStateException stoppedOrHungUp) {
      // JLine has cleared the flag, and the prompt needs it to leave on SIGTERM.
      Thread.currentThread().interrupt();
      return cancelled;
    }
  }

  /** Signals stay with the JVM, whose shutdown hook lets a command say what it has done. */
  private static Terminal open() throws IOException {
    return TerminalBuilder.builder()
        .system(true)
        .systemOutput(TerminalBuilder.SystemOutput.SysErr)
        // JLine's native code leaves the line's speed at 0, where stty restores everything.
        .provider(TerminalBuilder.PROP_PROVIDER_EXEC)
        .nativeSignals(false)
        .dumb(true)
        .build();
  }

  /**
   * Runs a component with Ctrl-C as a key and with pastes marked, and restores the terminal. On
   * SIGTERM, JLine closes the terminal under the component, and only its pty can still be used.
   */
  private static <T> T withAllKeys(AbstractPosixTerminal terminal, Supplier<T> component)
      throws IOException {
    PrintWriter screen = terminal.writer();
    Pty pty = terminal.getPty();
    Size size = pty.getSize();
    Attributes before = pty.getAttr();
    String ending = SHOW_CURSOR + "\r\n";
    try {
      Attributes withoutSignals = new Attributes(before);
      withoutSignals.setLocalFlag(Attributes.LocalFlag.ISIG, false);
      pty.setAttr(withoutSignals);
      if (isUnknown(size)) {
        pty.setSize(USUAL_SIZE);
      }
      screen.print(LineReaderImpl.BRACKETED_PASTE_ON);
      T answer = component.get();
      ending = "";
      return answer;
    } finally {
      screen.print(ending + LineReaderImpl.BRACKETED_PASTE_OFF);
      screen.flush();
      restore(pty, before, size);
    }
  }

  private static void restore(Pty pty, Attributes attributes, Size size) throws IOException {
    try {
      pty.setAttr(attributes);
      if (isUnknown(size)) {
        pty.setSize(size);
      }
    } catch (InterruptedIOException whileWaitingForStty) {
      restore(pty, attributes, size);
      throw whileWaitingForStty;
    }
  }

  private static boolean isUnknown(Size size) {
    return size.getColumns() == 0 || size.getRows() == 0;
  }

  /** Polls, because a blocked read would not notice Ctrl-C. */
  private static Optional<String> readLine(Terminal terminal, String prompt) {
    PrintWriter screen = terminal.writer();
    screen.print(prompt);
    screen.flush();
    StringBuilder line = new StringBuilder();
    try {
      for (int next; (next = terminal.reader().read(POLL_MILLIS)) != NonBlockingReader.EOF; ) {
        if (next == '\n') {
          return Optional.of(line.toString());
        }
        if (next != NonBlockingReader.READ_EXPIRED) {
          line.append((char) next);
        }
      }
    } catch (IOException interrupted) {
      // Ctrl-C cancels, as the end of input does.
    }
    screen.println();
    screen.flush();
    return Optional.empty();
  }
}
