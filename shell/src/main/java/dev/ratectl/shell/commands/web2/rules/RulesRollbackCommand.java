package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;

/** {@code rules rollback}. */
final class RulesRollbackCommand implements Command {
  private static final Option<Long> REVISION =
      Option.argument("REVISION", RulesCommands.REVISION, "A revision number from `rules history`");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules rollback", "Restore the rules of an earlier revision")
        .detail("The restored rules become a new revision, so a rollback can be rolled back too.")
        .with(REVISION, RuleChangeApplier.IF_REVISION)
        .example("rules rollback 6 --reason \"7 locked out the mobile app\"");
  }

  @Override
  public CommandResult run(Invocation call) {
    return RuleChangeApplier.apply(
        call, live -> RulesCommands.revisions(call).get(call.get(REVISION)).rules());
  }
}
