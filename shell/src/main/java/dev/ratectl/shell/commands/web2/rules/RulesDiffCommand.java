package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.diff.Change;
import dev.ratectl.rules.diff.FieldChange;
import dev.ratectl.rules.diff.RuleSetDiff;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.revision.Plan;
import dev.ratectl.shell.commands.web2.support.InputFile;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/** {@code rules diff}. */
final class RulesDiffCommand implements Command {
  private static final Option<Path> AGAINST =
      Option.of(
          "against",
          "OLD_FILE",
          ValueType.FILE,
          "Compare with this file instead of the live rules. It needs no server");

  /**
   * The difference between two files. Its JSON has the fields of a live diff that apply to files.
   */
  record FileDiffResult(RuleSetDiff diff, String oldName) implements CommandResult.ReadOnly {
    record JsonFields(
        List<String> added,
        List<String> changed,
        List<String> removed,
        List<Change> changes,
        List<FieldChange> settings) {}

    @Override
    public Object json() {
      return new JsonFields(
          diff.added(), diff.changed(), diff.removed(), diff.changes(), diff.settings());
    }

    @Override
    public void describe(TextOutput text) {
      RuleDiffFormatter.write(diff, text);
      text.paragraph(
          diff.isEmpty()
              ? "No difference from " + oldName + "."
              : "Compared with " + oldName + ": " + RuleDiffFormatter.summary(diff) + ".");
    }

    @Override
    public ExitCode exitCode() {
      return diff.isEmpty() ? ExitCode.DONE : ExitCode.DIFFERENT;
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules diff", "Show what syncing a file would change")
        .detail(
            "Exits with 2 if the file differs from the live rules, or if Redis differs from"
                + " MongoDB.")
        .detail(
            "With --against, it exits with 2 if the two files have different rules or settings.")
        .with(RulesCommands.FILE, AGAINST)
        .example("rules diff rules.yaml")
        .example("rules diff rules.yaml --against old-rules.yaml");
  }

  @Override
  public CommandResult run(Invocation call) {
    var file = new InputFile(call.get(RulesCommands.FILE));
    if (call.has(AGAINST)) {
      return compareFiles(call, new InputFile(call.get(AGAINST)), file);
    }
    RuleSet rules = file.readRules(call);
    Plan plan = RulesCommands.revisions(call).plan(rules, OptionalLong.empty());
    RuleChangeApplier.warnOfNewFormat(call, plan);
    RulesCommands.cacheNamesForCompletion(call, plan.base().rules());
    return new RulePlanReport(plan, RulePlanReport.Stage.COMPARED);
  }

  /** The old file's warnings are left out, because the new file may be their fix. */
  private static FileDiffResult compareFiles(Invocation call, InputFile old, InputFile file) {
    if (old.isStandardInput() && file.isStandardInput()) {
      throw CommandException.badInput("Only one of the two files can be read from standard input.");
    }
    RuleSet after = file.readRules(call);
    RuleSet before = RuleFile.parse(old.readText(call), old.name()).rules();
    return new FileDiffResult(RuleSetDiff.between(before, after), old.name());
  }
}
