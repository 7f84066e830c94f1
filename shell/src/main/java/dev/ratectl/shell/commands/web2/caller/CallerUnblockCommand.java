package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code caller unblock}. */
final class CallerUnblockCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("caller unblock", "Remove a block, without resetting the caller's usage")
        .with(CallerBlockChange.OPTIONS)
        .example("caller unblock --ip 203.0.113.0/24");
  }

  @Override
  public CommandResult run(Invocation call) {
    return CallerBlockChange.apply(call, Action.unblock(CallerBlockChange.subject(call)));
  }
}
