package dev.ratectl.shell.commands.operations.top;

import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

public final class TopCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("top", "List the busiest callers").example("top");
  }

  @Override
  public CommandResult run(Invocation call) {
    throw new UnsupportedOperationException("top");
  }
}
