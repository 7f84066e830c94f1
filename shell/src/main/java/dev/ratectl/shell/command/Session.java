package dev.ratectl.shell.command;

import dev.ratectl.shell.terminal.Streams;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What outlasts one command: the streams, and the variables. Options given to a script or to the
 * prompt as a whole are kept as variables too.
 */
public final class Session {
  /** Runs command lines, for a command that is made of others. */
  public interface Runner {
    ExitCode run(Session session, List<String> words);
  }

  private final Map<String, String> variables;
  private final Streams streams;
  private final Runner runner;
  private volatile boolean promptWanted;

  public Session(Map<String, String> variables, Streams streams, Runner runner) {
    this.variables = new HashMap<>(variables);
    this.streams = streams;
    this.runner = runner;
  }

  /** The live map: a change holds for the rest of the session. */
  public Map<String, String> variables() {
    return variables;
  }

  public Streams streams() {
    return streams;
  }

  public Session with(Map<String, String> otherVariables, Streams otherStreams) {
    return new Session(otherVariables, otherStreams, runner);
  }

  public ExitCode run(List<String> words) {
    return runner.run(this, words);
  }

  /** Asks for the prompt to open when the present command has ended. */
  public void continueAtPrompt() {
    promptWanted = true;
  }

  public boolean isPromptWanted() {
    return promptWanted;
  }
}
