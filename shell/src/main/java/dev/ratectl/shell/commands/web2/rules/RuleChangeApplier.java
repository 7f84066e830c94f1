package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.file.RuleSetWarnings;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.rules.revision.Revision;
import dev.ratectl.rules.revision.Revisions;
import dev.ratectl.shell.commands.web2.support.Web2Connection;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.GlobalOptions;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/**
 * The steps that every change of the live rules shares: plan it, ask for confirmation if needed,
 * and apply it as a revision.
 */
final class RuleChangeApplier {
  static final Option<Long> IF_REVISION =
      Option.of(
          "if-revision",
          "N",
          RulesCommands.REVISION,
          "Fail unless N is still the newest revision (0 before the first)");

  private RuleChangeApplier() {}

  /** Changes the live rules, and prints the warnings that the change brings. */
  static CommandResult apply(Invocation call, UnaryOperator<RuleSet> edit) {
    Revisions revisions = announcedRevisions(call);
    Plan plan = revisions.planEdit(edit, ifRevision(call));
    RuleSetWarnings.introduced(plan.base().rules(), plan.target()).forEach(call.console()::warn);
    return applyPlan(call, revisions, plan);
  }

  /** Replaces the live rules with those of a file, whose warnings have been printed. */
  static CommandResult replace(Invocation call, RuleSet rules) {
    Revisions revisions = announcedRevisions(call);
    return applyPlan(call, revisions, revisions.plan(rules, ifRevision(call)));
  }

  static void warnOfNewFormat(Invocation call, Plan plan) {
    plan.upgradeWarning().ifPresent(call.console()::warn);
  }

  private static Revisions announcedRevisions(Invocation call) {
    return Web2Connection.of(call).announceTarget().plane().revisions();
  }

  private static OptionalLong ifRevision(Invocation call) {
    return call.find(IF_REVISION).map(OptionalLong::of).orElse(OptionalLong.empty());
  }

  private static CommandResult applyPlan(Invocation call, Revisions revisions, Plan plan) {
    warnOfNewFormat(call, plan);
    if (call.isDryRun()) {
      return new RulePlanReport(plan, RulePlanReport.Stage.DRY_RUN);
    }
    confirmIfNeeded(call, plan);
    Revision live = revisions.apply(plan, call.author(), call.reason().orElse(null));
    RulesCommands.cacheNamesForCompletion(call, live.rules());
    return new RulePlanReport(plan, RulePlanReport.Stage.APPLIED);
  }

  private static void confirmIfNeeded(Invocation call, Plan plan) {
    int deleted = plan.diff().removed().size();
    boolean changesProtectedTarget =
        plan.changesAnything() && Web2Connection.of(call).isProtected();
    if ((deleted > 0 || changesProtectedTarget) && !call.has(GlobalOptions.YES)) {
      call.console().preview(new RulePlanReport(plan, RulePlanReport.Stage.COMPARED)::describe);
      call.confirm(
          deleted > 0
              ? "Apply these changes and delete " + RulesCommands.pluralise(deleted, "rule") + "?"
              : "This profile is protected. Apply these changes?");
    }
  }
}
