package dev.ratectl.shell.rules;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code rules enable} and {@code rules disable}. */
record RulesSwitch(boolean active) implements Command {
  @Override
  public Spec spec() {
    Spec spec =
        active
            ? Spec.of("rules enable", "Enable a disabled rule")
            : Spec.of("rules disable", "Disable a rule without deleting it")
                .detail(
                    "Its requests go to the next best rule or the fallback, which may be stricter.");
    return spec.with(RulesCommands.NAME, Applier.IF_REVISION).example(spec.name() + " login");
  }

  @Override
  public Result run(Invocation call) {
    String name = call.get(RulesCommands.NAME);
    return Applier.edit(call, live -> live.with(live.get(name).withActive(active)));
  }
}
