package dev.ratectl.shell.cli;

import dev.ratectl.shell.command.Arguments;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Globals;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Session;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.terminal.Console;
import dev.ratectl.shell.terminal.Secrets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Runs one command line and returns its exit code. The prompt, scripts and single commands all go
 * through here.
 */
public final class Dispatcher implements Session.Runner {
  private final Catalog catalog;

  public Dispatcher(Catalog catalog) {
    this.catalog = catalog;
  }

  @Override
  public ExitCode run(Session session, List<String> words) {
    return run(session, words, "");
  }

  /** Reports a failure to split a line into words, such as an unclosed quote. */
  public ExitCode fail(Session session, Failure failure) {
    return rendering(session, List.of(), "", renderer -> renderer.fail(failure));
  }

  /** The name of the command that these words would run, or empty if they do not parse. */
  public Optional<String> nameOf(List<String> words) {
    try {
      return CommandLine.parse(catalog, words).command().map(command -> command.spec().name());
    } catch (Failure unsound) {
      return Optional.empty();
    }
  }

  ExitCode run(Session session, List<String> words, String place) {
    return rendering(session, words, place, early -> execute(session, words, early));
  }

  private ExitCode execute(Session session, List<String> words, Renderer early) {
    CommandLine line;
    try {
      line = CommandLine.parse(catalog, words);
      if (line.command().isEmpty()) {
        line.arguments().keep(Catalog.GLOBALS, session.variables());
        session.continueAtPrompt(session.variables());
        return ExitCode.DONE;
      }
      addVariables(line.arguments(), session.variables());
    } catch (RuntimeException e) {
      return early.fail(Failure.of(e));
    }
    return execute(session, line.command().get(), line.arguments(), early);
  }

  private ExitCode execute(Session session, Command command, Arguments arguments, Renderer early) {
    boolean colour = hasColour(session) && !arguments.values(Globals.NO_COLOR).contains(true);
    boolean json = arguments.values(Globals.OUTPUT).contains(Globals.Format.JSON);
    boolean verbose = arguments.values(Globals.VERBOSE).contains(true);
    try (Console console = new Console(session.streams(), early.console().secrets(), colour)) {
      Renderer renderer = new Renderer(console, json, verbose, early.place());
      try (Invocation call = new Invocation(session, arguments, console, renderer::render)) {
        console.labelWith(text -> Target.label(call, text));
        console.progress("Working");
        return execute(command, call, renderer);
      }
    }
  }

  private static ExitCode execute(Command command, Invocation call, Renderer renderer) {
    try {
      Result result = command.run(call);
      renderer.render(result);
      return result.exitCode();
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      return renderer.fail(Target.explain(call, Failure.of(e)));
    }
  }

  /**
   * A parse error must be rendered too, so the output format and the secrets are first found by a
   * rough scan of the words.
   */
  private static ExitCode rendering(
      Session session, List<String> words, String place, Function<Renderer, ExitCode> work) {
    Secrets secrets = new Secrets();
    words.forEach(secrets::noteIn);
    session.variables().forEach((name, value) -> noteVariable(secrets, name, value));
    boolean colour = hasColour(session) && !words.contains("--no-color");
    try (Console console = new Console(session.streams(), secrets, colour)) {
      return work.apply(new Renderer(console, glanceAtFormat(session, words), false, place));
    }
  }

  private static void noteVariable(Secrets secrets, String name, String value) {
    if (name.equals("RATECTL_ADMIN_TOKEN") || name.equals("RATECTL_JWT_SECRET")) {
      secrets.note(value);
    } else if (name.startsWith("RATECTL_")) {
      secrets.noteIn(value);
    }
  }

  private static boolean glanceAtFormat(Session session, List<String> words) {
    String format = session.variables().getOrDefault(Globals.OUTPUT.variable(), "");
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      if ((word.equals("-o") || word.equals("--output")) && i + 1 < words.size()) {
        format = words.get(i + 1);
      } else if (word.startsWith("--output=") || word.startsWith("-o")) {
        format = word.substring(Math.max(2, word.indexOf('=') + 1));
      }
    }
    return format.toLowerCase(Locale.ROOT).equals("json");
  }

  /** Whether the environment variables allow colour on a terminal. */
  public static boolean hasColour(Session session) {
    Map<String, String> variables = session.variables();
    String own = variables.getOrDefault(Globals.NO_COLOR.variable(), "");
    return variables.getOrDefault("NO_COLOR", "").isEmpty()
        && !own.equals("true")
        && !own.equals("1")
        && !"dumb".equals(variables.get("TERM"));
  }

  /**
   * Target settings are not parsed here, because an invalid RATECTL_REDIS must not prevent a pause
   * on chain.
   */
  private static void addVariables(Arguments arguments, Map<String, String> variables) {
    for (Option<?> option : Globals.ALL) {
      String value = variables.getOrDefault(option.variable(), "");
      if (!value.isEmpty() && !arguments.contains(option)) {
        arguments.add(option, value, option.variable());
      }
    }
  }
}
