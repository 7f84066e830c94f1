package dev.ratectl.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

/** Finds and runs the installed programs that the servers need. */
final class ExternalPrograms {
  private static final int MIN_NODE_VERSION = 20;

  record Output(int exitCode, String text) {}

  private ExternalPrograms() {}

  static Optional<Path> find(String program) {
    return Arrays.stream(
            Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, program))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  static Path require(String program, String remedy) {
    return find(program)
        .orElseThrow(() -> new LocalServerException(program + " is not on PATH: " + remedy + "."));
  }

  static String requireNodeJs() {
    String remedy = "install Node.js " + MIN_NODE_VERSION + " or newer to run the sandbox";
    String node = require("node", remedy).toString();
    String version = run(new ProcessBuilder(node, "--version")).text();
    if (!version.matches("v\\d+\\..*")
        || Integer.parseInt(version.substring(1, version.indexOf('.'))) < MIN_NODE_VERSION) {
      throw new LocalServerException("Node.js " + version + " is too old: " + remedy + ".");
    }
    return node;
  }

  static Output run(ProcessBuilder command) {
    String program = command.command().get(0);
    try {
      Process process = command.redirectErrorStream(true).start();
      process.getOutputStream().close();
      String text = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
      return new Output(process.waitFor(), text);
    } catch (IOException e) {
      return new Output(127, "Cannot run " + program + ": " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LocalServerException("Cancelled while waiting for " + program + ".", e);
    }
  }
}
