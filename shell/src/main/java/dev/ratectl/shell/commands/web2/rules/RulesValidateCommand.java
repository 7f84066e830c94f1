package dev.ratectl.shell.commands.web2.rules;

import dev.ratectl.rules.file.InvalidRules;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.shell.commands.support.InvalidFileResult;
import dev.ratectl.shell.commands.web2.support.InputFile;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.List;

/** {@code rules validate}. */
final class RulesValidateCommand implements Command {
  record Valid(String file, boolean valid, int ruleCount, List<String> warnings)
      implements CommandResult {
    @Override
    public void describe(TextOutput text) {
      text.line(
          file,
          " is ",
          Style.GOOD.of("valid"),
          ": ",
          RulesCommands.pluralise(ruleCount, "rule"),
          ".");
    }
  }

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("rules validate", "Check a rule file without contacting a server")
        .detail("All problems are reported together, each with its line number.")
        .with(RulesCommands.FILE)
        .example("rules validate rules.yaml");
  }

  @Override
  public CommandResult run(Invocation call) {
    InputFile input = new InputFile(call.get(RulesCommands.FILE));
    try {
      RuleFile file = RuleFile.parse(input.readText(call), input.name());
      file.warnings().forEach(call.console()::warn);
      return new Valid(input.name(), true, file.rules().rules().size(), file.warnings());
    } catch (InvalidRules e) {
      return new InvalidFileResult(input.name(), false, e.problems(), CommandException.of(e));
    }
  }
}
