package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

public final class GuardCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("guard", "Pause a plane when too many requests are allowed")
        .example("guard");
  }

  @Override
  public CommandResult run(Invocation call) {
    throw new UnsupportedOperationException("guard");
  }
}
