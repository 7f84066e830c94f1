package dev.ratectl.shell.framework.dispatch;

import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.framework.output.Console;
import dev.ratectl.shell.framework.output.HeaderSecrets;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.parsing.CommandLine;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.spec.Arguments;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Runs one command line and returns its exit code. The prompt, scripts and single commands all go
 * through here.
 */
public final class CommandDispatcher implements ShellSession.Runner {
  private final CommandCatalog catalog;

  public CommandDispatcher(CommandCatalog catalog) {
    this.catalog = catalog;
  }

  @Override
  public ExitCode run(ShellSession session, List<String> words) {
    return run(session, words, "");
  }

  /** Reports a failure to split a line into words, such as an unclosed quote. */
  public ExitCode fail(ShellSession session, CommandException failure) {
    return withEarlyRenderer(session, List.of(), "", renderer -> renderer.fail(failure));
  }

  /** The name of the command that these words would run, or empty if they do not parse. */
  public Optional<String> commandName(List<String> words) {
    try {
      return CommandLine.parse(catalog, words).command().map(command -> command.spec().name());
    } catch (CommandException invalid) {
      return Optional.empty();
    }
  }

  public ExitCode run(ShellSession session, List<String> words, String location) {
    return withEarlyRenderer(
        session, words, location, earlyRenderer -> execute(session, words, earlyRenderer));
  }

  private ExitCode execute(ShellSession session, List<String> words, ResultRenderer earlyRenderer) {
    CommandLine line;
    try {
      line = CommandLine.parse(catalog, words);
      if (line.command().isEmpty()) {
        ResolvedTarget.inherit(
            line.arguments(), CommandCatalog.GLOBAL_OPTIONS, session.variables());
        session.continueAtPrompt(session.variables());
        return ExitCode.DONE;
      }
      addVariables(line.arguments(), session.variables());
    } catch (RuntimeException e) {
      return earlyRenderer.failToParse(CommandException.of(e));
    }
    return execute(session, line.command().get(), line.arguments(), earlyRenderer);
  }

  private ExitCode execute(
      ShellSession session, Command command, Arguments arguments, ResultRenderer earlyRenderer) {
    boolean colour = hasColour(session) && !arguments.values(GlobalOptions.NO_COLOR).contains(true);
    boolean json = arguments.values(GlobalOptions.OUTPUT).contains(GlobalOptions.Format.JSON);
    boolean verbose = arguments.values(GlobalOptions.VERBOSE).contains(true);
    try (Console console =
        new Console(session.streams(), earlyRenderer.console().secrets(), colour)) {
      ResultRenderer renderer =
          new ResultRenderer(console, json, verbose, earlyRenderer.location());
      try (Invocation call = new Invocation(session, arguments, console, renderer::show)) {
        console.setAddressLabeller(text -> ResolvedTarget.label(call, text));
        console.progress("Working");
        return execute(command, call, renderer);
      }
    }
  }

  private static ExitCode execute(Command command, Invocation call, ResultRenderer renderer) {
    try {
      warnOfMonths(command.spec().options(), call);
      warnOfMonths(GlobalOptions.ALL, call);
      return renderer.finish(command.run(call));
    } catch (RuntimeException | LinkageError | VirtualMachineError e) {
      return renderer.fail(ResolvedTarget.addSandboxHint(call, call.amended(e)));
    }
  }

  private static void warnOfMonths(List<Option<?>> options, Invocation call) {
    for (Option<?> option : options) {
      if (option.valueType().isDuration()) {
        for (String text : call.arguments().texts(option)) {
          Optional<String> warning = Durations.monthWarning(text);
          if (warning.isPresent()) {
            call.console().warn(option.label() + ": " + warning.get());
          }
        }
      }
    }
  }

  /**
   * A parse error must be rendered too, so the output format and the secrets are first found by a
   * rough scan of the words.
   */
  private static ExitCode withEarlyRenderer(
      ShellSession session,
      List<String> words,
      String location,
      Function<ResultRenderer, ExitCode> work) {
    SecretMasker secrets = new SecretMasker();
    secrets.registerCommandLine(words);
    session.variables().forEach((name, value) -> registerVariableSecrets(secrets, name, value));
    boolean colour = hasColour(session) && !words.contains("--no-color");
    try (Console console = new Console(session.streams(), secrets, colour)) {
      return work.apply(
          new ResultRenderer(console, scanForJsonFormat(session, words), false, location));
    }
  }

  private static void registerVariableSecrets(SecretMasker secrets, String name, String value) {
    if (name.equals("RATECTL_ADMIN_TOKEN") || name.equals("RATECTL_JWT_SECRET")) {
      secrets.register(value);
    } else if (name.equals("RATECTL_RPC_HEADER")) {
      HeaderSecrets.register(secrets, value);
    } else if (name.equals("RATECTL_WEBHOOK")) {
      secrets.registerWebhook(value);
      secrets.registerSecretsIn(value);
    } else if (name.startsWith("RATECTL_")) {
      secrets.registerSecretsIn(value);
    }
  }

  private static boolean scanForJsonFormat(ShellSession session, List<String> words) {
    String format = session.variables().getOrDefault(GlobalOptions.OUTPUT.variable(), "");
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
  public static boolean hasColour(ShellSession session) {
    Map<String, String> variables = session.variables();
    String own = variables.getOrDefault(GlobalOptions.NO_COLOR.variable(), "");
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
    for (Option<?> option : GlobalOptions.ALL) {
      String value = variables.getOrDefault(option.variable(), "");
      if (!value.isEmpty() && !arguments.contains(option)) {
        arguments.add(option, value, option.variable());
      }
    }
  }
}
