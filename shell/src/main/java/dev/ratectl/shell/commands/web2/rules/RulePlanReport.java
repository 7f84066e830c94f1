package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.diff.Change;
import dev.ratectl.rules.diff.FieldChange;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.revision.Drift;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.ExitCode;
import java.util.List;

/** The result of {@code rules diff} and of every change. */
record RulePlanReport(Plan plan, Stage stage) implements CommandResult {
  /** Whether the plan was only compared, was a dry run, or was applied. */
  enum Stage {
    COMPARED,
    DRY_RUN,
    APPLIED
  }

  /**
   * The JSON output.
   *
   * @param revision the newest revision when the command ends, which is the value to pass to {@code
   *     --if-revision}
   */
  record JsonFields(
      long revision,
      List<String> added,
      List<String> changed,
      List<String> removed,
      List<Change> changes,
      List<FieldChange> settings,
      Drift.Kind drift,
      boolean applied,
      boolean dryRun) {}

  @Override
  public Object json() {
    RuleSetDiff diff = plan.diff();
    return new JsonFields(
        stage == Stage.APPLIED ? plan.revision() : plan.base().number(),
        diff.added(),
        diff.changed(),
        diff.removed(),
        diff.changes(),
        diff.settings(),
        plan.drift().kind(),
        stage == Stage.APPLIED && plan.changesAnything(),
        stage == Stage.DRY_RUN);
  }

  @Override
  public void describe(TextOutput text) {
    RuleDiffFormatter.write(plan.diff(), text);
    if (plan.drift().kind() != Drift.Kind.NONE) {
      String label = stage == Stage.APPLIED ? "Repaired drift: " : "Drift: ";
      text.paragraph(Style.WARN.of(label), plan.drift().describe());
    }
    text.paragraph(conclusion());
  }

  @Override
  public ExitCode exitCode() {
    return stage == Stage.COMPARED && plan.changesAnything() ? ExitCode.DIFFERENT : ExitCode.DONE;
  }

  private String conclusion() {
    long base = plan.base().number();
    String live = base == 0 ? "the defaults (there is no revision yet)" : "revision " + base;
    if (!plan.changesAnything()) {
      return "No difference from " + live + ".";
    }
    String summary = RuleDiffFormatter.summary(plan.diff());
    return switch (stage) {
      case COMPARED -> "Compared with " + live + ": " + summary + ".";
      case DRY_RUN -> "Revision " + plan.revision() + " would be live: " + summary + ".";
      case APPLIED -> "Revision " + plan.revision() + " is live: " + summary + ".";
    };
  }
}
