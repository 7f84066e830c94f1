package dev.ratectl.shell.rules;

import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code rules remove}. */
final class RulesRemove implements Command {
  private static final int REVISIONS_RECALLED = 5;

  @Override
  public Spec spec() {
    return Spec.of("rules remove", "Delete one rule from the live rules")
        .with(RulesCommands.NAME, Applier.IF_REVISION)
        .example("rules remove login --yes");
  }

  @Override
  public Result run(Invocation call) {
    String name = call.get(RulesCommands.NAME);
    return Applier.edit(
        call,
        live ->
            live.find(name).isEmpty() && wasLatelyLive(call, name)
                ? live
                : live.without(live.get(name).name()));
  }

  /**
   * Distinguishes a repeated removal, which succeeds with no change, from a mistyped name, which is
   * an error.
   */
  private static boolean wasLatelyLive(Invocation call, String name) {
    return RulesCommands.revisions(call).history(REVISIONS_RECALLED).stream()
        .anyMatch(revision -> revision.rules().find(name).isPresent());
  }
}
