package dev.ratectl.shell.framework.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The input and output streams of a session.
 *
 * @param in null at the prompt, which reads its own commands from there
 * @param width the number of columns available for a result
 * @param prompter loads the code that asks questions, or is null if nobody can answer them
 */
public record SessionStreams(
    @Nullable InputStream in,
    PrintWriter out,
    PrintWriter err,
    boolean outIsTerminal,
    boolean errIsTerminal,
    IntSupplier width,
    @Nullable Supplier<OperatorPrompter> prompter) {

  public static final int UNLIMITED = Integer.MAX_VALUE;

  /** Streams with no input and no terminal: no colour, confirmation prompts or line limit. */
  public static SessionStreams withoutInput(PrintWriter out, PrintWriter err) {
    return new SessionStreams(
        InputStream.nullInputStream(), out, err, false, false, () -> UNLIMITED, null);
  }

  /**
   * The standard streams of this process. Java cannot tell which of them are terminals, so the
   * launcher lists those file descriptors in {@code ratectl.terminals}.
   */
  public static SessionStreams standard(Supplier<OperatorPrompter> prompter) {
    String terminals = System.getProperty("ratectl.terminals", "");
    PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), false, UTF_8);
    boolean outIsTerminal = terminals.contains("1");
    return new SessionStreams(
        System.in,
        new StandardOutput(),
        err,
        outIsTerminal,
        terminals.contains("2"),
        () -> outIsTerminal ? terminalWidth() : UNLIMITED,
        terminals.contains("0") && terminals.contains("2") ? prompter : null);
  }

  public boolean isInteractive() {
    return outIsTerminal && prompter != null;
  }

  private static int terminalWidth() {
    try {
      Process stty = new ProcessBuilder("stty", "size").redirectInput(new File("/dev/tty")).start();
      String size = new String(stty.getInputStream().readAllBytes(), UTF_8).strip();
      int columns = Integer.parseInt(size.substring(size.indexOf(' ') + 1));
      return columns > 0 ? columns : 80;
    } catch (IOException | NumberFormatException unknown) {
      return 80;
    }
  }
}
