package dev.ratectl.shell.cli;

import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Globals;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Session;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.command.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code run FILE}. The whole script is parsed before its first line runs. */
record RunScript(Catalog catalog) implements Command {
  private record Step(String place, List<String> words) {}

  private static final int LARGEST = 1 << 20;
  private static final Option<Path> FILE =
      Option.argument("FILE", Value.FILE, "The script, or - for standard input");

  @Override
  public Spec spec() {
    return Spec.of("run", "Run a script of commands")
        .detail(
            "A script has one command per line, with # comments and shell-style quoting."
                + " The whole script is checked before its first line runs. It stops at the first"
                + " line whose exit code is not 0, and exits with that code. Options given to run"
                + " apply to every line. @FILE is short for run FILE.")
        .with(FILE)
        .example("run incident.ratectl --profile prod");
  }

  @Override
  public Result run(Invocation call) {
    List<Step> steps = read(call);
    call.console().close();
    Session script = call.session().with(call.session().variables(), call.session().streams());
    call.arguments().keep(Catalog.GLOBALS, script.variables());
    Dispatcher dispatcher = new Dispatcher(catalog);
    for (Step step : steps) {
      if (Thread.currentThread().isInterrupted()) {
        throw Failure.failed("cancelled", "Cancelled. This line did not run.").at(step.place());
      }
      ExitCode code = dispatcher.run(script, step.words(), step.place());
      if (code != ExitCode.DONE) {
        call.console()
            .note("Stopped at " + step.place() + " with exit code " + code.number() + ".");
        return new Result.Shown(code);
      }
    }
    return new Result.Shown(ExitCode.DONE);
  }

  private List<Step> read(Invocation call) {
    Path file = call.get(FILE);
    boolean piped = file.toString().equals("-");
    String name = piped ? "stdin" : file.toString();
    String text =
        piped ? TextFile.read(call.standardInput(), name, LARGEST) : TextFile.read(file, LARGEST);
    List<Step> steps = new ArrayList<>();
    int number = 0;
    for (String line : text.lines().toList()) {
      String place = name + ":" + ++number;
      try {
        List<String> words = Words.ofCommand(line);
        if (Words.isExit(words)) {
          break;
        }
        words.forEach(call.console().secrets()::noteIn);
        if (!words.isEmpty()) {
          check(words, call.isDryRun());
          steps.add(new Step(place, words));
        }
      } catch (Failure e) {
        throw Failure.badInput(place + ": " + e.message() + " No line was run.");
      }
    }
    return steps;
  }

  private void check(List<String> words, boolean dryRun) {
    CommandLine line = CommandLine.parse(catalog, words);
    Command command =
        line.command().orElseThrow(() -> Failure.badInput("This line has options but no command."));
    if (command instanceof RunScript) {
      throw Failure.badInput("A script cannot run another script.");
    }
    if (dryRun && line.arguments().values(Globals.DRY_RUN).contains(false)) {
      throw Failure.badInput(
          "A line cannot turn off the --dry-run that was given for the whole script.");
    }
  }
}
