package dev.ratectl.shell.framework.spec;

/**
 * A ratectl command. The same object is used at the prompt, in a script and for a single command.
 */
public interface Command {
  CommandSpec spec();

  /**
   * Refuses, before a script starts, a line that lacks what only an operator could be asked for.
   */
  default void checkScriptLine(Arguments arguments) {}

  /** Reports an error by throwing a {@link CommandException} or a library's exception. */
  CommandResult run(Invocation call);
}
