package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;

/** {@code rules remove}. */
final class RulesRemoveCommand implements Command {
  private static final int RECENT_REVISIONS = 5;

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules remove", "Delete one rule from the live rules")
        .with(RulesCommands.NAME, RuleChangeApplier.IF_REVISION)
        .example("rules remove login --yes");
  }

  @Override
  public CommandResult run(Invocation call) {
    String name = call.get(RulesCommands.NAME);
    return RuleChangeApplier.apply(
        call,
        live ->
            live.find(name).isEmpty() && existedRecently(call, name)
                ? live
                : live.without(live.get(name).name()));
  }

  /**
   * Distinguishes a repeated removal, which succeeds with no change, from a mistyped name, which is
   * an error.
   */
  private static boolean existedRecently(Invocation call, String name) {
    return RulesCommands.revisions(call).history(RECENT_REVISIONS).stream()
        .anyMatch(revision -> revision.rules().find(name).isPresent());
  }
}
