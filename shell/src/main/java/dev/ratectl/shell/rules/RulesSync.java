package dev.ratectl.shell.rules;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code rules sync}. */
final class RulesSync implements Command {
  @Override
  public Spec spec() {
    return Spec.of("rules sync", "Make the live rules in MongoDB and Redis match a file")
        .detail(
            "A live rule that is not in the file is deleted, after a confirmation prompt. A"
                + " pause and any caller blocks are not affected. If nothing differs, no revision"
                + " is created.")
        .with(RulesCommands.FILE, Applier.IF_REVISION)
        .example("rules sync rules.yaml --reason \"tighten login\"")
        .example("rules sync rules.yaml --if-revision 7 --yes");
  }

  @Override
  public Result run(Invocation call) {
    RuleSet rules = new Input(call.get(RulesCommands.FILE)).rules(call);
    return Applier.edit(call, live -> rules);
  }
}
