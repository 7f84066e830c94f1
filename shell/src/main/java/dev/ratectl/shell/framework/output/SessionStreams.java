package dev.ratectl.shell.framework.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.function.IntSupplier;

/**
 * The input and output streams of a session.
 *
 * @param width the number of columns available for a result
 */
public record SessionStreams(
    InputStream in,
    PrintWriter out,
    PrintWriter err,
    boolean outIsTerminal,
    boolean errIsTerminal,
    IntSupplier width,
    Prompter prompter) {

  public static final int UNLIMITED = Integer.MAX_VALUE;

  /** Asks the operator for an answer, as in a confirmation prompt. */
  public interface Prompter {
    Prompter NON_INTERACTIVE = question -> Optional.empty();

    /** The answer, or empty if the session is not interactive. */
    Optional<String> ask(String question);
  }

  /** Streams with no input and no terminal: no colour, confirmation prompts or line limit. */
  public static SessionStreams withoutInput(PrintWriter out, PrintWriter err) {
    return new SessionStreams(
        InputStream.nullInputStream(),
        out,
        err,
        false,
        false,
        () -> UNLIMITED,
        Prompter.NON_INTERACTIVE);
  }

  /**
   * The standard streams of this process. Java cannot tell which of them are terminals, so the
   * launcher lists those file descriptors in {@code ratectl.terminals}.
   */
  public static SessionStreams standard() {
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
        terminals.contains("0") && terminals.contains("2")
            ? question -> Optional.of(readAnswer(err, question))
            : Prompter.NON_INTERACTIVE);
  }

  public boolean isInteractive() {
    return outIsTerminal && !prompter.equals(Prompter.NON_INTERACTIVE);
  }

  /** Polls, because a blocked read of standard input would not notice Ctrl-C. */
  private static String readAnswer(PrintWriter err, String question) {
    err.print(question);
    err.flush();
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    try {
      while (System.in.available() == 0) {
        Thread.sleep(20);
      }
      for (int next; (next = System.in.read()) >= 0 && next != '\n'; ) {
        answer.write(next);
      }
      return answer.toString(UTF_8);
    } catch (IOException | InterruptedException noAnswer) {
      err.println();
      return "";
    }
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
