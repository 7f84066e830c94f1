package dev.ratectl.shell.sandbox;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code sandbox down}. */
final class SandboxDown implements Command {
  @Override
  public Spec spec() {
    return Spec.of("sandbox down", "Stop the servers that it started, and keep their data")
        .example("sandbox down");
  }

  @Override
  public Result run(Invocation call) {
    if (call.isDryRun()) {
      return new SandboxCommands.Outcome(
          false, "Dry run: this would stop the servers that the sandbox started.");
    }
    boolean stopped = new Sandbox(call).down();
    return new SandboxCommands.Outcome(
        stopped,
        stopped ? "The sandbox is down. Its data is kept." : "The sandbox was not running.");
  }
}
