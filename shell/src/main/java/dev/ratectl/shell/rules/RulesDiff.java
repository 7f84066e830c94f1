package dev.ratectl.shell.rules;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import java.util.OptionalLong;

/** {@code rules diff}. */
final class RulesDiff implements Command {
  @Override
  public Spec spec() {
    return Spec.of("rules diff", "Show what syncing a file would change")
        .detail(
            "Exits with 2 if the file differs from the live rules, or if Redis differs from"
                + " MongoDB.")
        .with(RulesCommands.FILE)
        .example("rules diff rules.yaml");
  }

  @Override
  public Result run(Invocation call) {
    RuleSet rules = new Input(call.get(RulesCommands.FILE)).rules(call);
    Plan plan = RulesCommands.revisions(call).plan(rules, OptionalLong.empty());
    RulesCommands.remember(call, plan.base().rules());
    return new PlanReport(plan, PlanReport.Stage.COMPARED);
  }
}
