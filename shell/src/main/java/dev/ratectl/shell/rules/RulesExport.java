package dev.ratectl.shell.rules;

import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;

/** {@code rules export}. */
final class RulesExport implements Command {
  private static final Option<Long> REVISION =
      Option.of(
          "revision", "N", RulesCommands.REVISION, "Export this revision instead of the newest");

  @Override
  public Spec spec() {
    return Spec.of("rules export", "Print the live rules as a rule file")
        .detail(
            "The output is YAML, or JSON with -o json. `rules sync` reads either back with"
                + " no changes.")
        .with(REVISION, Output.TO)
        .example("rules export --to rules.yaml")
        .example("rules export --revision 3");
  }

  @Override
  public Result run(Invocation call) {
    Revisions revisions = RulesCommands.revisions(call);
    return Output.of(
        call, call.find(REVISION).map(revisions::get).orElseGet(revisions::current).rules());
  }
}
