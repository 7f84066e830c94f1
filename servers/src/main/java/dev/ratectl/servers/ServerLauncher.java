package dev.ratectl.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Starts a server as a detached process that outlives this JVM, and waits until it is ready. */
record ServerLauncher(String name, String scheme, int port, Path folder) {
  private static final Duration START_TIMEOUT = Duration.ofMinutes(3);

  ServerLauncher {
    folder = folder.toAbsolutePath();
  }

  /**
   * The command line must contain {@link #folder} near its start, because that is how the process
   * is identified later.
   */
  LocalServer start(ProcessBuilder command, BooleanSupplier ready) {
    if (!Ports.areFree(port, 1)) {
      throw new LocalServerException(
          "Port " + port + " is in use, so " + name + " cannot start: free it and try again.");
    }
    String uri = scheme + "://" + Ports.LOOPBACK + ":" + port;
    LocalServer server = new LocalServer(uri, port, detach(command), folder);
    long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
    while (!ready.getAsBoolean()) {
      if (!server.isRunning()) {
        throw new LocalServerException(
            name + " exited during start-up: " + lastLogLine() + seeLog());
      }
      boolean cancelled = Thread.interrupted();
      if (cancelled || System.nanoTime() > deadline) {
        server.kill();
        throw new LocalServerException(
            cancelled
                ? "Cancelled while " + name + " was starting."
                : name
                    + " did not answer within "
                    + START_TIMEOUT.toMinutes()
                    + " minutes."
                    + seeLog());
      }
      LockSupport.parkNanos(25_000_000);
    }
    return server;
  }

  private long detach(ProcessBuilder command) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new LocalServerException("Cannot create " + folder + ": check its permissions.", e);
    }
    String script = new String(InstallCache.resource("detach.js"), UTF_8);
    List<String> words =
        new ArrayList<>(List.of(ExternalPrograms.requireNodeJs(), "-e", script, "--"));
    words.add(log().toString());
    words.addAll(command.command());
    // Do not pass the operator's keys and passwords to the server, which does not need them.
    command.environment().keySet().removeIf(variable -> variable.startsWith("RATECTL_"));
    ExternalPrograms.Output output = ExternalPrograms.run(command.command(words));
    if (output.exitCode() != 0) {
      throw new LocalServerException("Cannot start " + name + ": " + output.text());
    }
    return Long.parseLong(output.text().substring(output.text().lastIndexOf('\n') + 1));
  }

  private Path log() {
    return folder.resolve("server.log");
  }

  private String seeLog() {
    return " Its log is " + log() + ".";
  }

  private String lastLogLine() {
    try {
      String text = new String(Files.readAllBytes(log()), UTF_8).strip();
      return text.substring(text.lastIndexOf('\n') + 1);
    } catch (IOException e) {
      return "it wrote nothing.";
    }
  }
}
