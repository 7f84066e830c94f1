package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.dispatch.CommandDispatcher;
import dev.ratectl.shell.framework.parsing.ShellWords;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.springframework.shell.core.ShellRunner;
import org.springframework.shell.core.command.CommandContext;
import org.springframework.shell.core.command.CommandExecutor;
import org.springframework.shell.core.command.CommandRegistry;
import org.springframework.shell.jline.JLineInputProvider;
import org.springframework.shell.jline.JLineInputReader;

/**
 * Reads lines and runs them. Ctrl-C cancels the current line or command, but never exits the shell.
 */
final class PromptRunner implements ShellRunner {
  /** Commands that only the prompt offers. */
  static final List<String> PROMPT_COMMANDS = List.of("exit", "quit", "clear", "history");

  private final CommandDispatcher dispatcher;
  private final ShellSession session;
  private final LineReader reader;
  private final CommandRegistry registry;
  private final StatusPromptProvider prompt;
  private final Thread thread = Thread.currentThread();
  private volatile boolean cancelled;

  PromptRunner(
      CommandDispatcher dispatcher,
      ShellSession session,
      LineReader reader,
      CommandRegistry registry,
      StatusPromptProvider prompt) {
    this.dispatcher = dispatcher;
    this.session = session;
    this.reader = reader;
    this.registry = registry;
    this.prompt = prompt;
  }

  @Override
  public void run(String[] arguments) {
    JLineInputProvider input = new JLineInputProvider(reader);
    input.setPromptProvider(prompt);
    reader.getTerminal().handle(Terminal.Signal.INT, signal -> cancel());
    reader.getTerminal().writer().println("Type help or exit. Press Tab to complete.");
    while (true) {
      try {
        // A pasted block arrives as one input.
        for (String line : input.readInput().lines().toList()) {
          if (!runLine(line)) {
            return;
          }
          if (cancelled) {
            break;
          }
        }
      } catch (UserInterruptException lineAbandoned) {
        // JLine throws the same exception when the thread is interrupted, which happens on SIGTERM.
        if (lineAbandoned.getCause() != null) {
          return;
        }
      } catch (EndOfFileException left) {
        return;
      }
      if (Thread.interrupted() && !cancelled) {
        return;
      }
      cancelled = false;
    }
  }

  /** Returns false if the line exits the shell. */
  private boolean runLine(String line) {
    List<String> words;
    try {
      words = ShellWords.splitCommand(line);
    } catch (CommandException failure) {
      dispatcher.fail(session, failure);
      return true;
    }
    if (ShellWords.isExit(words)) {
      return false;
    }
    if (!words.isEmpty()) {
      execute(words);
      prompt.refresh();
    }
    return true;
  }

  private void execute(List<String> words) {
    boolean promptOnly = words.size() == 1 && PROMPT_COMMANDS.contains(words.get(0));
    Optional<String> name = promptOnly ? Optional.of(words.get(0)) : dispatcher.commandName(words);
    if (name.isEmpty()) {
      // The line is either invalid or has only options. Run it in a copy of the session, so that
      // those options cannot silently apply to later commands.
      ShellSession scratch = session.with(session.variables(), session.streams());
      scratch.run(words);
      if (scratch.prompt().isPresent()) {
        dispatcher.fail(
            session, CommandException.badInput("This line has options but no command."));
      }
      return;
    }
    // Taken now, because JLine closes the terminal on SIGTERM, and then refuses to give it out.
    PrintWriter screen = reader.getTerminal().writer();
    new CommandExecutor(registry)
        .execute(
            new CommandContext(
                SpringShellCommandAdapter.input(name.get(), promptOnly ? List.of() : words),
                registry,
                screen,
                new JLineInputReader(reader)));
    screen.flush();
  }

  private void cancel() {
    cancelled = true;
    thread.interrupt();
  }
}
