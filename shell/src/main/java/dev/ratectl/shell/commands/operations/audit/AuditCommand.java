package dev.ratectl.shell.commands.operations.audit;

import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

public final class AuditCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("audit", "Show who changed what, in one timeline").example("audit");
  }

  @Override
  public CommandResult run(Invocation call) {
    throw new UnsupportedOperationException("audit");
  }
}
