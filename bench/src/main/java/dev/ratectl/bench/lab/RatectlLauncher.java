package dev.ratectl.bench.lab;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Runs ratectl as a user does, but with its own home folder and without the user's RATECTL_
 * variables.
 */
public record RatectlLauncher(Path script, Path home, String javaOptions) {
  public RatectlLauncher withHeap(int megabytes) {
    return new RatectlLauncher(script, home, "-Xmx" + megabytes + "m -XX:+ExitOnOutOfMemoryError");
  }

  /** Returns a launcher for the build that is unpacked in a folder, with the same home. */
  public RatectlLauncher installedIn(Path folder) {
    return new RatectlLauncher(folder.resolve("bin/ratectl"), home, javaOptions);
  }

  /** The line is split at spaces. Each further argument is one more word. */
  public ProcessBuilder command(String line, Object... more) {
    ProcessBuilder command = new ProcessBuilder(script.toString());
    command.command().addAll(List.of(line.split(" ")));
    for (Object word : more) {
      command.command().add(word.toString());
    }
    Map<String, String> variables = command.environment();
    variables.keySet().removeIf(name -> name.startsWith("RATECTL_"));
    variables.put("RATECTL_HOME", home.toString());
    variables.put("RATECTL_ARCHIVE", "off");
    variables.put("JAVA_OPTS", javaOptions);
    return command;
  }

  /** Runs a command that must succeed. */
  public JsonNode json(String line, Object... more) {
    return JsonMapper.shared()
        .readTree(CompletedProcess.run(command(line + " -o json", more)).output());
  }
}
