package dev.ratectl.shell.framework.spec;

import dev.ratectl.shell.framework.output.TextOutput;
import java.util.Optional;

/**
 * What a command returns: a record whose components are its JSON fields. They may be strings,
 * numbers, booleans, null, paths, instants, enums (written in lower case), and lists, maps and
 * records of those. Hide a component with {@code @JsonIgnore}.
 */
public interface CommandResult {
  /** The result of a command that has already printed all of its output. */
  record AlreadyPrinted(ExitCode exitCode) implements CommandResult {
    @Override
    public void describe(TextOutput text) {}
  }

  /**
   * The result of a command that changes nothing. If standard output cannot be written, any other
   * result is repeated on standard error, so that the operator still learns what changed.
   */
  interface ReadOnly extends CommandResult {}

  /** Writes the result as human-readable text. */
  void describe(TextOutput text);

  /** Says what the command did when its output is lost. This text may end up in a log. */
  default void describeOutcome(TextOutput text) {
    describe(text);
  }

  /** The object to serialise as JSON. Override this if it is not the record itself. */
  default Object json() {
    return this;
  }

  /**
   * A failure that comes with this result. It is printed as an error, and added to the JSON output.
   */
  default Optional<CommandException> problem() {
    return Optional.empty();
  }

  default ExitCode exitCode() {
    return problem().map(CommandException::exitCode).orElse(ExitCode.DONE);
  }
}
