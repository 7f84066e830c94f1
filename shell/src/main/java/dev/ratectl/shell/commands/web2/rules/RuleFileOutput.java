package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.rules.file.StoredRuleSetCodec;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.shell.commands.support.ExportFile;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.nio.file.Path;

/** Prints the rule file that a command produces, or saves it if {@code --to} is given. */
final class RuleFileOutput {
  /** The JSON output must be a valid rule file too, so it has no extra fields. */
  record Printed(RuleSet rules) implements CommandResult.ReadOnly {
    @Override
    public Object json() {
      return RuleFile.tree(rules);
    }

    @Override
    public void describe(TextOutput text) {
      text.data(RuleFile.write(rules));
    }
  }

  record Saved(Path file, int ruleCount, boolean dryRun) implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      String rules = RulesCommands.pluralise(ruleCount, "rule");
      text.line(dryRun ? "Dry run: this would save " : "Saved ", rules, " to ", file, ".");
    }
  }

  private RuleFileOutput() {}

  static CommandResult printOrSave(Invocation call, RuleSet rules) {
    ExportFile file = ExportFile.find(call).orElse(null);
    if (file == null) {
      return new Printed(rules);
    }
    file.save(call, file.isJson() ? StoredRuleSetCodec.write(rules) + "\n" : RuleFile.write(rules));
    return new Saved(file.path(), rules.rules().size(), call.isDryRun());
  }
}
