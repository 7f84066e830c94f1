package dev.ratectl.shell.command;

import dev.ratectl.shell.terminal.Console;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One run of one command: its values, its console, and what it has opened. */
public final class Invocation implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration SEND_TIMEOUT = Duration.ofSeconds(90);

  private final Session session;
  private final Arguments arguments;
  private final Console console;
  private final Consumer<Result> renderer;
  private final Map<Class<?>, Object> shared = new HashMap<>();
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  public Invocation(
      Session session, Arguments arguments, Console console, Consumer<Result> renderer) {
    this.session = session;
    this.arguments = arguments;
    this.console = console;
    this.renderer = renderer;
  }

  /** The value of an option that is required or has a default. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow(() -> Failure.badInput(option.label() + " is needed."));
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

  /** Everything that was given, for a command that passes its options on to others. */
  public Arguments arguments() {
    return arguments;
  }

  public boolean isDryRun() {
    return has(Globals.DRY_RUN);
  }

  public boolean wantsJson() {
    return arguments.values(Globals.OUTPUT).contains(Globals.Format.JSON);
  }

  public Optional<String> reason() {
    return find(Globals.REASON).filter(reason -> !reason.isBlank());
  }

  /** Who is acting, for the record: the actor of a GitHub workflow, or the login name. */
  public String author() {
    return variable("RATECTL_AUTHOR")
        .or(() -> variable("GITHUB_ACTOR"))
        .orElse(System.getProperty("user.name"));
  }

  /** The bound on the whole wait for servers. */
  public Duration timeout() {
    return find(Globals.TIMEOUT).orElse(TIMEOUT);
  }

  /** The same bound, for a command that sends a transaction. */
  public Duration sendTimeout() {
    return find(Globals.TIMEOUT).orElse(SEND_TIMEOUT);
  }

  /** An environment variable. An empty one counts as unset, as CI systems leave them. */
  public Optional<String> variable(String name) {
    return Optional.ofNullable(session.variables().get(name)).filter(value -> !value.isEmpty());
  }

  public InputStream standardInput() {
    return session.streams().in();
  }

  /** For progress and warnings. Results are returned, or passed to {@link #show}. */
  public Console console() {
    return console;
  }

  public Session session() {
    return session;
  }

  /**
   * Renders a result now, for a command that goes on running. It ends with {@link Result.Shown}.
   */
  public void show(Result result) {
    renderer.accept(result);
  }

  /** Returns only on a yes: from the operator, or from {@code --yes}. A dry run is not asked. */
  public void confirm(String question) {
    if (has(Globals.YES) || isDryRun()) {
      return;
    }
    String unasked = question + " There is no terminal to ask on, so nothing was changed.";
    String answer =
        console
            .ask(question + " [y/N] ")
            .orElseThrow(() -> Failure.failed("needs_yes", unasked + " Add --yes to agree."));
    if (!List.of("y", "yes").contains(answer.strip().toLowerCase(Locale.ROOT))) {
      throw Failure.failed("declined", "Declined. Nothing was changed.");
    }
  }

  /** This run's one object of a type. It is made on first use, and closed when the run ends. */
  public synchronized <T> T shared(Class<T> type, Supplier<T> factory) {
    if (!shared.containsKey(type)) {
      T made = factory.get();
      shared.put(type, made);
      if (made instanceof AutoCloseable closeable) {
        opened.push(closeable);
      }
    }
    return type.cast(shared.get(type));
  }

  /** The object that {@link #shared} has made, if this run asked for one. */
  public synchronized <T> Optional<T> opened(Class<T> type) {
    return Optional.ofNullable(type.cast(shared.get(type)));
  }

  /** A connection that closes badly does not undo what the command did, so it only warns. */
  @Override
  public synchronized void close() {
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        console.warn(Failure.of(e).message());
      }
    }
  }
}
