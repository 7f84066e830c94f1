package dev.ratectl.shell.framework.builtin;

import dev.ratectl.shell.framework.dispatch.CommandDispatcher;
import dev.ratectl.shell.framework.input.TextInput;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.parsing.CommandLine;
import dev.ratectl.shell.framework.parsing.ShellWords;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ShellSession;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code run FILE}. The whole script is parsed before its first line runs. */
record RunScriptCommand(CommandCatalog catalog) implements Command {
  private record Step(String location, List<String> words) {}

  private static final int MAX_SCRIPT_BYTES = 1 << 20;
  private static final Option<Path> FILE =
      Option.argument("FILE", ValueType.FILE, "The script, or - for standard input");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("run", "Run a script of commands")
        .detail(
            "A script has one command per line, with # comments and shell-style quoting."
                + " The whole script is checked before its first line runs. It stops at the first"
                + " line whose exit code is not 0, and exits with that code. Options given to run"
                + " apply to every line. @FILE is short for run FILE.")
        .with(FILE)
        .example("run incident.ratectl --profile prod");
  }

  @Override
  public CommandResult run(Invocation call) {
    List<Step> steps = read(call);
    call.console().close();
    ShellSession script = call.session().forScript();
    ResolvedTarget.inherit(call.arguments(), CommandCatalog.GLOBAL_OPTIONS, script.variables());
    CommandDispatcher dispatcher = new CommandDispatcher(catalog);
    for (Step step : steps) {
      if (Thread.currentThread().isInterrupted()) {
        throw CommandException.failed("cancelled", "Cancelled. This line did not run.")
            .at(step.location());
      }
      ExitCode code = dispatcher.run(script, step.words(), step.location());
      if (code != ExitCode.DONE) {
        if (steps.size() > 1) {
          call.console()
              .note(
                  "Stopped at "
                      + step.location()
                      + " with exit code "
                      + code.number()
                      + ". No later line ran.");
        }
        return new CommandResult.AlreadyPrinted(code);
      }
    }
    return new CommandResult.AlreadyPrinted(ExitCode.DONE);
  }

  private List<Step> read(Invocation call) {
    TextInput script = new TextInput(call.get(FILE), "stdin");
    List<Step> steps = new ArrayList<>();
    int number = 0;
    for (String line : script.read(call, MAX_SCRIPT_BYTES).lines().toList()) {
      String location = script.name() + ":" + ++number;
      try {
        List<String> words = ShellWords.splitCommand(line);
        if (ShellWords.isExit(words)) {
          break;
        }
        call.console().secrets().registerCommandLine(words);
        if (!words.isEmpty()) {
          check(words, call.isDryRun());
          steps.add(new Step(location, words));
        }
      } catch (CommandException e) {
        String message = call.console().secrets().maskStrayTokens(e.message());
        throw CommandException.badInput(location + ": " + message + " No line was run.");
      }
    }
    return steps;
  }

  private void check(List<String> words, boolean dryRun) {
    CommandLine line = CommandLine.parse(catalog, words);
    Command command =
        line.command()
            .orElseThrow(() -> CommandException.badInput("This line has options but no command."));
    if (command instanceof RunScriptCommand) {
      throw CommandException.badInput("A script cannot run another script.");
    }
    command.checkScriptLine(line.arguments());
    if (dryRun && line.arguments().values(GlobalOptions.DRY_RUN).contains(false)) {
      throw CommandException.badInput(
          "A line cannot turn off the --dry-run that was given for the whole script.");
    }
  }
}
