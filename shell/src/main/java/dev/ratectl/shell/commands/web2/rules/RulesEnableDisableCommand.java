package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code rules enable} and {@code rules disable}. */
record RulesEnableDisableCommand(boolean active) implements Command {
  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        active
            ? CommandSpec.of("rules enable", "Enable a disabled rule")
            : CommandSpec.of("rules disable", "Disable a rule without deleting it")
                .detail(
                    "Its requests go to the next best rule or the fallback, which may be stricter.");
    return spec.with(RulesCommands.NAME, RuleChangeApplier.IF_REVISION)
        .example(spec.name() + " login");
  }

  @Override
  public CommandResult run(Invocation call) {
    String name = call.get(RulesCommands.NAME);
    return RuleChangeApplier.apply(call, live -> live.with(live.get(name).withActive(active)));
  }
}
