package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.Checks.require;

import dev.ratectl.bench.lab.Lab;
import dev.ratectl.bench.lab.Launcher;
import dev.ratectl.bench.lab.Run;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A server process that answers rate-limit checks over HTTP. */
record Server(String name, int port, Process process) implements AutoCloseable {
  static final String ROUTE = "/v1/ext-authz";

  /** Starts {@code ratectl serve}, with any further options. */
  static Server ratectl(Lab lab, Launcher ratectl, String namespace, String... options) {
    int port = Ports.free();
    String serve = "serve --admin-port 0 --port %s --namespace %s --redis %s";
    ProcessBuilder command = ratectl.command(serve.formatted(port, namespace, lab.redisUri()));
    command.command().addAll(List.of(options));
    return start(lab, "ratectl serve", port, command);
  }

  static Server express(Lab lab, long limit, long windowSeconds, int processes) {
    Path folder = lab.checkout().resolve("bench/express");
    if (!Files.isDirectory(folder.resolve("node_modules"))) {
      Run.of(new ProcessBuilder("npm", "ci", "--ignore-scripts").directory(folder.toFile()));
    }
    int port = Ports.free();
    String line = "node server.js %s %s %s %s %s";
    String[] words =
        line.formatted(port, lab.redisUri(), limit, windowSeconds, processes).split(" ");
    ProcessBuilder command = new ProcessBuilder(words).directory(folder.toFile());
    command.environment().put("NODE_ENV", "production");
    return start(lab, processes == 1 ? "Express" : "Express, a process a core", port, command);
  }

  private static Server start(Lab lab, String name, int port, ProcessBuilder command) {
    try {
      Path log = lab.file("server-" + port + ".log");
      Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      long end = System.nanoTime() + Lab.PATIENCE.toNanos();
      while (!Ports.accepts(port)) {
        boolean hopeful = process.isAlive() && System.nanoTime() - end < 0;
        require(hopeful, name + " did not start: " + Files.readString(log));
        LockSupport.parkNanos(100_000_000);
      }
      return new Server(name, port, process);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the size of the JVM's heap after a full garbage collection. */
  double liveMegabytes() {
    String pid = Long.toString(process.pid());
    var histogram = new ProcessBuilder(Run.jdkTool("jcmd"), pid, "GC.class_histogram");
    String output = Run.of(histogram).output().strip();
    return Long.parseLong(output.substring(output.lastIndexOf(' ') + 1)) / 1e6;
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroy);
    process.destroy();
    process.onExit().join();
  }
}
