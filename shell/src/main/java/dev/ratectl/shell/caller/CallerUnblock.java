package dev.ratectl.shell.caller;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code caller unblock}. */
final class CallerUnblock implements Command {
  @Override
  public Spec spec() {
    return Spec.of("caller unblock", "Remove a block, without resetting the caller's usage")
        .with(BlockChange.OPTIONS)
        .example("caller unblock --ip 203.0.113.0/24");
  }

  @Override
  public Result run(Invocation call) {
    return BlockChange.make(call, Action.unblock(BlockChange.subject(call)));
  }
}
