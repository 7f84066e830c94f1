package dev.ratectl.shell.commands.support;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.ratectl.rules.file.Problem;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import java.util.List;
import java.util.Optional;

/** A failure whose JSON also lists each problem separately, for an editor or a CI annotation. */
public record InvalidFileResult(
    String file, boolean valid, List<Problem> problems, @JsonIgnore CommandException failure)
    implements CommandResult {
  @Override
  public void describe(TextOutput text) {}

  @Override
  public Optional<CommandException> problem() {
    return Optional.of(failure);
  }
}
