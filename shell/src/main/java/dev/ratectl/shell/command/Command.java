package dev.ratectl.shell.command;

/**
 * A ratectl command. The same object is used at the prompt, in a script and for a single command.
 */
public interface Command {
  Spec spec();

  /** Reports an error by throwing a {@link Failure} or a library's exception. */
  Result run(Invocation call);
}
