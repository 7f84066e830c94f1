package dev.ratectl.shell.sandbox;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code sandbox status}. */
final class SandboxStatus implements Command {
  @Override
  public Spec spec() {
    return Spec.of("sandbox status", "Show the servers' addresses; exit 1 if one is down")
        .example("sandbox status");
  }

  @Override
  public Result run(Invocation call) {
    return SandboxView.of(new Sandbox(call), false, "The sandbox is up.");
  }
}
