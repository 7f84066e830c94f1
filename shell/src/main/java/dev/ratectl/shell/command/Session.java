package dev.ratectl.shell.command;

import dev.ratectl.shell.terminal.Streams;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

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
  private volatile @Nullable Session prompt;

  public Session(Map<String, String> variables, Streams streams, Runner runner) {
    this.variables = new ConcurrentHashMap<>(variables);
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

  /** Asks for a prompt after this command. Within a script or a prompt, nothing comes of it. */
  public void continueAtPrompt(Map<String, String> promptVariables) {
    prompt = with(promptVariables, streams);
  }

  /** The session of the prompt that a command asked for. */
  public Optional<Session> prompt() {
    return Optional.ofNullable(prompt);
  }
}
