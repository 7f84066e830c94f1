package dev.ratectl.shell.rules;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code rules rollback}. */
final class RulesRollback implements Command {
  private static final Option<Long> REVISION =
      Option.argument("REVISION", RulesCommands.REVISION, "A revision number from `rules history`");

  @Override
  public Spec spec() {
    return Spec.of("rules rollback", "Restore the rules of an earlier revision")
        .detail("The restored rules become a new revision, so a rollback can be rolled back too.")
        .with(REVISION, Applier.IF_REVISION)
        .example("rules rollback 6 --reason \"7 locked out the mobile app\"");
  }

  @Override
  public Result run(Invocation call) {
    return Applier.edit(
        call, live -> RulesCommands.revisions(call).get(call.get(REVISION)).rules());
  }
}
