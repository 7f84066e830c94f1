package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.shell.commands.web2.support.InputFile;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code rules sync}. */
final class RulesSyncCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules sync", "Make the live rules in MongoDB and Redis match a file")
        .detail(
            "A live rule that is not in the file is deleted, after a confirmation prompt. A"
                + " pause and any caller blocks are not affected. If nothing differs, no revision"
                + " is created.")
        .with(RulesCommands.FILE, RuleChangeApplier.IF_REVISION)
        .example("rules sync rules.yaml --reason \"tighten login\"")
        .example("rules sync rules.yaml --if-revision 7 --yes");
  }

  @Override
  public CommandResult run(Invocation call) {
    RuleSet rules = new InputFile(call.get(RulesCommands.FILE)).readRules(call);
    return RuleChangeApplier.replace(call, rules);
  }
}
