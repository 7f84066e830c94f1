package dev.ratectl.shell.commands.setup.sandbox;

import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code sandbox down}. */
final class SandboxDownCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("sandbox down", "Stop the sandbox's own servers, and keep their data")
        .example("sandbox down");
  }

  @Override
  public CommandResult run(Invocation call) {
    if (call.isDryRun()) {
      return new SandboxCommands.MessageResult(
          false, "Dry run: this would stop the servers that the sandbox started.");
    }
    boolean stopped = new Sandbox(call).down();
    return new SandboxCommands.MessageResult(
        stopped,
        stopped ? "The sandbox is down. Its data is kept." : "The sandbox was not running.");
  }
}
