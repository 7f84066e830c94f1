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
final class Tools {
  private static final int OLDEST_NODE = 20;

  record Output(int exitCode, String text) {}

  private Tools() {}

  static Optional<Path> find(String program) {
    return Arrays.stream(
            Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, program))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  static Path require(String program, String wayOut) {
    return find(program)
        .orElseThrow(() -> new ServerException(program + " is not on PATH: " + wayOut + "."));
  }

  static String node() {
    String wayOut = "install Node.js " + OLDEST_NODE + " or newer to run the sandbox";
    String node = require("node", wayOut).toString();
    String version = run(new ProcessBuilder(node, "--version")).text();
    if (!version.matches("v\\d+\\..*")
        || Integer.parseInt(version.substring(1, version.indexOf('.'))) < OLDEST_NODE) {
      throw new ServerException("Node.js " + version + " is too old: " + wayOut + ".");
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
      throw new ServerException("Cancelled while waiting for " + program + ".", e);
    }
  }
}
