package dev.ratectl.shell.command;

import dev.ratectl.shell.terminal.Text;
import java.util.Optional;

/**
 * What a command returns: a record whose components are its JSON fields. They may be strings,
 * numbers, booleans, null, paths, instants, enums (written in lower case), and lists, maps and
 * records of those. Hide a component with {@code @JsonIgnore}.
 */
public interface Result {
  /** The result of a command that has already shown all that it has. */
  record Shown(ExitCode exitCode) implements Result {
    @Override
    public void describe(Text text) {}
  }

  /** Says the same for people. */
  void describe(Text text);

  /** What is written as JSON, where that is not this record. */
  default Object json() {
    return this;
  }

  /** What went wrong beside the rest: printed as an error, and added to the JSON as one. */
  default Optional<Failure> problem() {
    return Optional.empty();
  }

  default ExitCode exitCode() {
    return problem().map(Failure::exitCode).orElse(ExitCode.DONE);
  }
}
