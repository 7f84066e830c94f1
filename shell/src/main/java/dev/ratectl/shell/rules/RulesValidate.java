package dev.ratectl.shell.rules;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.file.InvalidRules;
import dev.ratectl.rules.file.Problem;
import dev.ratectl.rules.file.RuleFile;
import dev.ratectl.shell.command.Command;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Result;
import dev.ratectl.shell.command.Spec;
import dev.ratectl.shell.terminal.Style;
import dev.ratectl.shell.terminal.Text;
import java.util.List;
import java.util.Optional;

/** {@code rules validate}. */
final class RulesValidate implements Command {
  record Valid(String file, boolean valid, int ruleCount, List<String> warnings) implements Result {
    @Override
    public void describe(Text text) {
      text.line(
          file, " is ", Style.GOOD.of("valid"), ": ", RulesCommands.count(ruleCount, "rule"), ".");
    }
  }

  /** A failure whose JSON also lists each problem separately, for an editor or a CI annotation. */
  record Invalid(String file, boolean valid, List<Problem> problems, @JsonIgnore Failure failure)
      implements Result {
    @Override
    public void describe(Text text) {}

    @Override
    public Optional<Failure> problem() {
      return Optional.of(failure);
    }
  }

  @Override
  public Spec spec() {
    return Spec.of("rules validate", "Check a rule file without contacting a server")
        .detail("All problems are reported together, each with its line number.")
        .with(RulesCommands.FILE)
        .example("rules validate rules.yaml");
  }

  @Override
  public Result run(Invocation call) {
    Input input = new Input(call.get(RulesCommands.FILE));
    try {
      RuleFile file = RuleFile.parse(input.text(call), input.name());
      file.warnings().forEach(call.console()::warn);
      return new Valid(input.name(), true, file.rules().rules().size(), file.warnings());
    } catch (InvalidRules e) {
      return new Invalid(input.name(), false, e.problems(), Failure.of(e));
    }
  }
}
