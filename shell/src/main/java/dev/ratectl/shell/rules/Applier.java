package dev.ratectl.shell.rules;

import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.shell.command.Globals;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.web2.Web2Connection;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/**
 * The steps that every change of the live rules shares: plan it, ask for confirmation if needed,
 * and apply it as a revision.
 */
final class Applier {
  static final Option<Long> IF_REVISION =
      Option.of(
          "if-revision",
          "N",
          RulesCommands.REVISION,
          "Fail unless N is still the newest revision (0 before the first)");

  private Applier() {}

  static Result edit(Invocation call, UnaryOperator<RuleSet> edit) {
    Revisions revisions = Web2Connection.of(call).announce().plane().revisions();
    OptionalLong guard = call.find(IF_REVISION).map(OptionalLong::of).orElse(OptionalLong.empty());
    Plan plan = revisions.planEdit(edit, guard);
    if (call.isDryRun()) {
      return new PlanReport(plan, PlanReport.Stage.DRY_RUN);
    }
    askIfNeeded(call, plan);
    Revision live = revisions.apply(plan, call.author(), call.reason().orElse(null));
    RulesCommands.remember(call, live.rules());
    return new PlanReport(plan, PlanReport.Stage.APPLIED);
  }

  private static void askIfNeeded(Invocation call, Plan plan) {
    int deleted = plan.diff().removed().size();
    boolean guarded = plan.changesAnything() && Web2Connection.of(call).isProtected();
    if ((deleted > 0 || guarded) && !call.has(Globals.YES)) {
      call.console().preview(new PlanReport(plan, PlanReport.Stage.COMPARED)::describe);
      call.confirm(
          deleted > 0
              ? "Apply these changes and delete " + RulesCommands.count(deleted, "rule") + "?"
              : "This profile is protected. Apply these changes?");
    }
  }
}
