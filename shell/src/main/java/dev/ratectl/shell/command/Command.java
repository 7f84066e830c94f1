package dev.ratectl.shell.command;

/** One thing that ratectl does. The same object serves the prompt, a script and a single run. */
public interface Command {
  Spec spec();

  /** Fails with a {@link Failure}, or with the exception of a library. */
  Result run(Invocation call);
}
