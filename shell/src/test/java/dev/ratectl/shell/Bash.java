package dev.ratectl.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs real shell commands in a folder, with the packaged ratectl on PATH. For system tests. */
public record Bash(Path folder, Map<String, String> variables) {
  public static final Path PACKAGED = Cli.checkout().resolve("shell/target/dist/bin");

  /** Profiles and the sandbox are kept in the folder. */
  public static Bash in(Path folder) {
    return new Bash(folder, Map.of())
        .with("RATECTL_HOME", folder.resolve("ratectl"))
        .with("RATECTL_ARCHIVE", "off")
        .with("PATH", PACKAGED + ":" + System.getenv("PATH"));
  }

  public Bash with(String variable, Object value) {
    Map<String, String> more = new HashMap<>(variables);
    more.put(variable, value.toString());
    return new Bash(folder, more);
  }

  /** Runs a script that stops at its first failure. Further arguments are $1, $2 and so on. */
  public Cli.Run run(String script, Object... arguments) {
    ProcessBuilder command = new ProcessBuilder("bash", "-euo", "pipefail", "-c", script, "bash");
    for (Object argument : arguments) {
      command.command().add(argument.toString());
    }
    command.directory(folder.toFile()).environment().putAll(variables);
    try {
      Path out = Files.createTempFile(folder, ".out", "");
      Path err = Files.createTempFile(folder, ".err", "");
      Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      process.getOutputStream().close();
      if (!process.waitFor(15, TimeUnit.MINUTES)) {
        process.destroyForcibly().waitFor();
      }
      return new Cli.Run(
          process.exitValue(), Files.readString(out, UTF_8), Files.readString(err, UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
