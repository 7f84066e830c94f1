package dev.ratectl.shell.framework.spec;

import dev.ratectl.shell.framework.output.Console;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** One run of one command: its arguments, its console, and the resources that it has opened. */
public final class Invocation implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration SEND_TIMEOUT = Duration.ofSeconds(90);

  private final ShellSession session;
  private final Arguments arguments;
  private final Console console;
  private final Consumer<CommandResult> renderer;
  private final Map<Class<?>, Object> shared = new HashMap<>();
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final Deque<UnaryOperator<CommandException>> amendments = new ArrayDeque<>();

  public Invocation(
      ShellSession session,
      Arguments arguments,
      Console console,
      Consumer<CommandResult> renderer) {
    this.session = session;
    this.arguments = arguments;
    this.console = console;
    this.renderer = renderer;
  }

  /** The value of an option that is required or has a default. */
  public <T> T get(Option<T> option) {
    return find(option)
        .orElseThrow(() -> CommandException.badInput(option.label() + " is required."));
  }

  public <T> Optional<T> find(Option<T> option) {
    List<T> values = arguments.values(option);
    return values.isEmpty() ? option.defaultValue() : Optional.of(values.get(0));
  }

  public <T> List<T> all(Option<T> option) {
    return arguments.values(option);
  }

  /** Whether a flag is on, or an option was given. */
  public boolean has(Option<?> option) {
    return option.form() == Option.Form.FLAG
        ? arguments.values(option).contains(true)
        : arguments.contains(option);
  }

  /** All parsed arguments, for a command that passes its options on to other commands. */
  public Arguments arguments() {
    return arguments;
  }

  public boolean isDryRun() {
    return has(GlobalOptions.DRY_RUN);
  }

  public boolean wantsJson() {
    return arguments.values(GlobalOptions.OUTPUT).contains(GlobalOptions.Format.JSON);
  }

  public Optional<String> reason() {
    return find(GlobalOptions.REASON).filter(reason -> !reason.isBlank());
  }

  /**
   * The author to record for a change: RATECTL_AUTHOR, a GitHub workflow's actor, or the login
   * name.
   */
  public String author() {
    return variable("RATECTL_AUTHOR")
        .or(() -> variable("GITHUB_ACTOR"))
        .orElse(System.getProperty("user.name"));
  }

  /** The total time to wait for servers. */
  public Duration timeout() {
    return find(GlobalOptions.TIMEOUT).orElse(TIMEOUT);
  }

  /** The total time to wait for servers, in a command that sends a transaction. */
  public Duration sendTimeout() {
    return find(GlobalOptions.TIMEOUT).orElse(SEND_TIMEOUT);
  }

  /**
   * An environment variable. An empty one counts as unset, because CI systems set missing values to
   * empty.
   */
  public Optional<String> variable(String name) {
    return Optional.ofNullable(session.variables().get(name)).filter(value -> !value.isEmpty());
  }

  /** Throws at the prompt, so call it only if the user asked for standard input. */
  public InputStream standardInput() {
    InputStream in = session.streams().in();
    if (in == null) {
      throw CommandException.badInput(
          "Standard input (-) cannot be read at the ratectl prompt. Give the path of a file, or pipe the input to ratectl from your own shell.");
    }
    return in;
  }

  /** For progress and warnings. Results are returned, or passed to {@link #show}. */
  public Console console() {
    return console;
  }

  public ShellSession session() {
    return session;
  }

  /**
   * Renders a result immediately, for a command that keeps running. Such a command returns {@link
   * CommandResult.AlreadyPrinted} at the end.
   */
  public void show(CommandResult result) {
    renderer.accept(result);
  }

  /**
   * Asks for confirmation, and throws unless the operator agrees. {@code --yes} and a dry run skip
   * the prompt.
   */
  public void confirm(String question) {
    if (has(GlobalOptions.YES) || isDryRun()) {
      return;
    }
    if (!console.canAsk()) {
      throw CommandException.failed(
          "needs_yes",
          question
              + " There is no terminal for the confirmation prompt, so nothing was changed."
              + " Add --yes to confirm.");
    }
    if (!console.confirm(question)) {
      throw CommandException.failed("declined", "Declined. Nothing was changed.");
    }
  }

  /**
   * Rewords a later failure of this run, with something that the code that fails cannot know, such
   * as a fee that has been paid.
   */
  public synchronized void amendFailure(UnaryOperator<CommandException> amendment) {
    amendments.add(amendment);
  }

  /** Returns the failure to report. Each amendment is applied only once. */
  public synchronized CommandException amended(Throwable thrown) {
    CommandException failure = CommandException.of(thrown);
    while (!amendments.isEmpty()) {
      failure = amendments.remove().apply(failure);
    }
    return failure;
  }

  /**
   * Returns this run's single instance of a type. It is created on first use, and closed when the
   * run ends.
   */
  public synchronized <T> T shared(Class<T> type, Supplier<T> factory) {
    if (!shared.containsKey(type)) {
      T instance = factory.get();
      shared.put(type, instance);
      if (instance instanceof AutoCloseable closeable) {
        opened.push(closeable);
      }
    }
    return type.cast(shared.get(type));
  }

  /** The instance that {@link #shared} created, if this run has asked for one. */
  public synchronized <T> Optional<T> opened(Class<T> type) {
    return Optional.ofNullable(type.cast(shared.get(type)));
  }

  /** A failure to close a connection does not undo the command's work, so it is only a warning. */
  @Override
  public synchronized void close() {
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        console.warn(CommandException.of(e).message());
      }
    }
  }
}
