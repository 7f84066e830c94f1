package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.shell.commands.support.ExportFile;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;

/** {@code rules export}. */
final class RulesExportCommand implements Command {
  private static final Option<Long> REVISION =
      Option.of(
          "revision", "N", RulesCommands.REVISION, "Export this revision instead of the newest");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules export", "Print the live rules as a rule file")
        .detail(
            "The output is YAML, or JSON with -o json. `rules sync` reads either back with"
                + " no changes.")
        .with(REVISION, ExportFile.TO)
        .example("rules export --to rules.yaml")
        .example("rules export --revision 3");
  }

  @Override
  public CommandResult run(Invocation call) {
    Revisions revisions = RulesCommands.revisions(call);
    return RuleFileOutput.printOrSave(
        call, call.find(REVISION).map(revisions::get).orElseGet(revisions::current).rules());
  }
}
