package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.OptionalLong;

/** {@code rules diff}. */
final class RulesDiffCommand implements Command {
  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules diff", "Show what syncing a file would change")
        .detail(
            "Exits with 2 if the file differs from the live rules, or if Redis differs from"
                + " MongoDB.")
        .with(RulesCommands.FILE)
        .example("rules diff rules.yaml");
  }

  @Override
  public CommandResult run(Invocation call) {
    RuleSet rules = new InputFile(call.get(RulesCommands.FILE)).readRules(call);
    Plan plan = RulesCommands.revisions(call).plan(rules, OptionalLong.empty());
    RulesCommands.cacheNamesForCompletion(call, plan.base().rules());
    return new RulePlanReport(plan, RulePlanReport.Stage.COMPARED);
  }
}
