package dev.ratectl.shell.framework.spec;

import dev.ratectl.shell.framework.output.SessionStreams;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The state that lasts across commands: the streams, the current profile and the environment
 * variables. Options given to a whole script or to the prompt are stored as variables too.
 */
public final class ShellSession {
  /** Runs command lines, for a command that runs other commands. */
  public interface Runner {
    ExitCode run(ShellSession session, List<String> words);
  }

  private final Map<String, String> variables;
  private final SessionStreams streams;
  private final Runner runner;
  private final KeptProfile keptProfile;
  private boolean isScript;
  private volatile @Nullable ShellSession prompt;

  public ShellSession(Map<String, String> variables, SessionStreams streams, Runner runner) {
    this(variables, streams, runner, new KeptProfile());
  }

  private ShellSession(
      Map<String, String> variables,
      SessionStreams streams,
      Runner runner,
      KeptProfile keptProfile) {
    this.keptProfile = keptProfile;
    this.variables = new ConcurrentHashMap<>(variables);
    this.streams = streams;
    this.runner = runner;
  }

  /** The mutable map of variables. A change lasts for the rest of the session. */
  public Map<String, String> variables() {
    return variables;
  }

  public SessionStreams streams() {
    return streams;
  }

  /** Copies share it, so that `profile use` in a script also holds at the prompt that ran it. */
  public KeptProfile keptProfile() {
    return keptProfile;
  }

  public ShellSession with(Map<String, String> otherVariables, SessionStreams otherStreams) {
    return new ShellSession(otherVariables, otherStreams, runner, keptProfile);
  }

  /** A copy in which the lines of a script run. */
  public ShellSession forScript() {
    ShellSession script = with(variables, streams);
    script.isScript = true;
    return script;
  }

  public boolean isScript() {
    return isScript;
  }

  public ExitCode run(List<String> words) {
    return runner.run(this, words);
  }

  /**
   * Asks for the interactive prompt to open after this command. This has no effect inside a script
   * or at the prompt.
   */
  public void continueAtPrompt(Map<String, String> promptVariables) {
    prompt = with(promptVariables, streams);
  }

  /** The session for the interactive prompt, if a command asked for one. */
  public Optional<ShellSession> prompt() {
    return Optional.ofNullable(prompt);
  }
}
