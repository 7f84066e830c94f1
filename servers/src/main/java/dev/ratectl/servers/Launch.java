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
record Launch(String name, String scheme, int port, Path folder) {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  Launch {
    folder = folder.toAbsolutePath();
  }

  /**
   * The command line must contain {@link #folder} near its start, because that is how the process
   * is identified later.
   */
  LocalServer start(ProcessBuilder command, BooleanSupplier ready) {
    if (!Ports.areFree(port, 1)) {
      throw new ServerException(
          "Port " + port + " is in use, so " + name + " cannot start: free it and try again.");
    }
    String uri = scheme + "://" + Ports.LOOPBACK + ":" + port;
    LocalServer server = new LocalServer(uri, port, detach(command), folder);
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!ready.getAsBoolean()) {
      if (!server.isRunning()) {
        throw new ServerException(name + " exited during start-up: " + lastWords() + seeLog());
      }
      boolean cancelled = Thread.interrupted();
      if (cancelled || System.nanoTime() > deadline) {
        server.kill();
        throw new ServerException(
            cancelled
                ? "Cancelled while " + name + " was starting."
                : name + " did not answer within " + PATIENCE.toMinutes() + " minutes." + seeLog());
      }
      LockSupport.parkNanos(25_000_000);
    }
    return server;
  }

  private long detach(ProcessBuilder command) {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new ServerException("Cannot create " + folder + ": check its permissions.", e);
    }
    String script = new String(Cache.resource("detach.js"), UTF_8);
    List<String> words = new ArrayList<>(List.of(Tools.node(), "-e", script, "--"));
    words.add(log().toString());
    words.addAll(command.command());
    // Do not pass the operator's keys and passwords to the server, which does not need them.
    command.environment().keySet().removeIf(variable -> variable.startsWith("RATECTL_"));
    Tools.Output output = Tools.run(command.command(words));
    if (output.exitCode() != 0) {
      throw new ServerException("Cannot start " + name + ": " + output.text());
    }
    return Long.parseLong(output.text().substring(output.text().lastIndexOf('\n') + 1));
  }

  private Path log() {
    return folder.resolve("server.log");
  }

  private String seeLog() {
    return " Its log is " + log() + ".";
  }

  private String lastWords() {
    try {
      String text = new String(Files.readAllBytes(log()), UTF_8).strip();
      return text.substring(text.lastIndexOf('\n') + 1);
    } catch (IOException e) {
      return "it wrote nothing.";
    }
  }
}
