package dev.ratectl.shell.commands.operations.top;

import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.ExitCode;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reports the failures of some parts of a command, beside the result of its other parts. */
final class PlaneFailures {
  private PlaneFailures() {}

  /** The exit code is never 64, which would promise that nothing was done. */
  static Optional<CommandException> combine(List<CommandException> failures) {
    if (failures.isEmpty()) {
      return Optional.empty();
    }
    boolean unknown = failures.stream().anyMatch(each -> each.exitCode() == ExitCode.UNKNOWN);
    return Optional.of(
        new CommandException(
            unknown ? ExitCode.UNKNOWN : ExitCode.FAILED,
            failures.get(0).code(),
            failures.stream().map(CommandException::message).collect(Collectors.joining("\n")),
            failures.get(0)));
  }
}
