package dev.ratectl.shell.commands.setup.sandbox;

import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code sandbox status}. */
final class SandboxStatusCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("sandbox status", "Show the servers' addresses; exit 1 if one is down")
        .example("sandbox status");
  }

  @Override
  public CommandResult run(Invocation call) {
    return SandboxView.of(new Sandbox(call), false, "The sandbox is up.");
  }
}
