package dev.ratectl.shell.commands.setup.demo;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.ratectl.shell.framework.output.SessionStreams;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.parsing.ShellWords;
import dev.ratectl.shell.framework.settings.Profile;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs the demo's commands, only ever on the sandbox, and shows each with its result. */
final class DemoRunner {
  /** A command that ran, for the JSON output. */
  record Step(String command, int exitCode, @JsonRawValue String result) {}

  private final Invocation call;
  private final List<Step> steps = new ArrayList<>();

  DemoRunner(Invocation call) {
    this.call = call;
  }

  /** The session's variables, with all target settings replaced by the sandbox profile. */
  Map<String, String> variables() {
    Map<String, String> variables = new HashMap<>(call.session().variables());
    Setting.options().forEach(option -> variables.remove(option.variable()));
    variables.put(Setting.PROFILE.variable(), Profile.SANDBOX);
    return variables;
  }

  List<Step> steps() {
    return steps;
  }

  void heading(String title) {
    if (!call.wantsJson()) {
      call.console().print(text -> text.blank().paragraph(Style.STRONG.of("# " + title)));
    }
  }

  /** Runs the line, with each further argument appended as one word. The exit code must be 0. */
  void run(String line, Object... more) {
    expect(ExitCode.DONE, line, more);
  }

  void expect(ExitCode expected, String line, Object... more) {
    List<String> words = words(line, more);
    String command = "ratectl " + ShellWords.join(words);
    if (Thread.currentThread().isInterrupted()) {
      throw CommandException.failed("cancelled", "The demo was cancelled.");
    }
    ExitCode code = call.wantsJson() ? capture(command, words) : show(command, words);
    if (call.console().causeOfLostOutput().isPresent()) {
      throw CommandException.failed(
          "output", "The demo stopped, because its output is lost. It changed only the sandbox.");
    }
    if (code != expected) {
      throw CommandException.failed(
          "demo",
          "`"
              + command
              + "` exited with code "
              + code.number()
              + ", but the demo expects "
              + expected.number()
              + ". If the sandbox's roles or programs were changed, run `sandbox reset` to"
              + " start again.");
    }
  }

  /** Runs a line and discards its output. Returns whether the exit code was 0. */
  boolean runSilently(String line, Object... more) {
    PrintWriter nowhere = new PrintWriter(new StringWriter());
    return session(SessionStreams.withoutInput(nowhere, nowhere)).run(words(line, more))
        == ExitCode.DONE;
  }

  private ExitCode show(String command, List<String> words) {
    call.console().print(text -> text.blank().line(Style.ACCENT.of("$ " + command)));
    ExitCode code = session(call.session().streams()).run(words);
    if (code != ExitCode.DONE) {
      call.console().print(text -> text.line(Style.FAINT.of("(exit code " + code.number() + ")")));
    }
    return code;
  }

  private ExitCode capture(String command, List<String> words) {
    StringWriter out = new StringWriter();
    SessionStreams streams =
        SessionStreams.withoutInput(new PrintWriter(out), call.session().streams().err());
    ExitCode code = session(streams).run(words);
    steps.add(new Step(command, code.number(), out.toString().strip()));
    return code;
  }

  private ShellSession session(SessionStreams streams) {
    Map<String, String> variables = variables();
    Path absent = new RatectlHome(variables).sandbox().resolve("no-config.yml");
    variables.put(RatectlHome.SOLANA_CONFIG, absent.toString());
    call.arguments().copyToVariables(GlobalOptions.ALL, variables);
    return call.session().with(variables, streams);
  }

  private static List<String> words(String line, Object... more) {
    List<String> words = new ArrayList<>(ShellWords.split(line));
    for (Object word : more) {
      words.add(word.toString());
    }
    return words;
  }
}
