package dev.ratectl.bench.lab;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Installs the programs that a row needs, when the row first needs them. */
public record ToolInstaller(Path checkout) {
  /** Runs a part of {@code scripts/install-tools}, unless all these programs are on PATH. */
  public void require(String part, String... programs) {
    List<String> missing = Stream.of(programs).filter(program -> !isOnPath(program)).toList();
    if (!missing.isEmpty()) {
      String script = checkout.resolve("scripts/install-tools").toString();
      install(String.join(" and ", missing), new ProcessBuilder(script, part));
    }
  }

  /** Installs the packages of the Express server, and returns its folder. */
  public Path requireExpress() {
    Path folder = checkout.resolve("bench/express");
    // npm writes this file last, so an interrupted installation is repeated.
    if (!Files.exists(folder.resolve("node_modules/.package-lock.json"))) {
      install(
          "Express",
          new ProcessBuilder("npm", "ci", "--ignore-scripts").directory(folder.toFile()));
    }
    return folder;
  }

  private static void install(String what, ProcessBuilder command) {
    System.err.println("Installing " + what + ". This may take a few minutes.");
    try {
      CompletedProcess.run(command);
    } catch (RuntimeException e) {
      throw new IllegalStateException("Could not install " + what + ": " + e.getMessage(), e);
    }
  }

  private static boolean isOnPath(String program) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }
}
