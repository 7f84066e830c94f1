package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;

import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.CompletedProcess;
import dev.ratectl.bench.lab.RatectlLauncher;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A server process that answers rate-limit checks over HTTP. */
record HttpServerProcess(String name, int port, Process process) implements AutoCloseable {
  static final String ROUTE = "/v1/ext-authz";

  /** Starts {@code ratectl serve}, with any further options. */
  static HttpServerProcess ratectl(
      BenchmarkEnvironment environment,
      RatectlLauncher ratectl,
      String namespace,
      String... options) {
    return ratectlOn(environment.redisUri(), environment, ratectl, namespace, options);
  }

  /** Like {@link #ratectl}, but does not start Redis if it is down. */
  static HttpServerProcess ratectlOn(
      String redisUri,
      BenchmarkEnvironment environment,
      RatectlLauncher ratectl,
      String namespace,
      String... options) {
    int port = Ports.free();
    String serve = "serve --admin-port 0 --port %s --namespace %s --redis %s";
    ProcessBuilder command = ratectl.command(serve.formatted(port, namespace, redisUri));
    command.command().addAll(List.of(options));
    return start(environment, "ratectl serve", port, command);
  }

  static HttpServerProcess start(
      BenchmarkEnvironment environment, String name, int port, ProcessBuilder command) {
    try {
      Path log = environment.file("server-" + port + ".log");
      Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      long end = System.nanoTime() + BenchmarkEnvironment.TIMEOUT.toNanos();
      while (!Ports.accepts(port)) {
        boolean stillStarting = process.isAlive() && System.nanoTime() - end < 0;
        require(stillStarting, name + " did not start: " + Files.readString(log));
        LockSupport.parkNanos(100_000_000);
      }
      return new HttpServerProcess(name, port, process);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the server's process and its workers. */
  List<ProcessHandle> processes() {
    return Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
  }

  /** Returns the size of the JVM's heap after a full garbage collection. */
  double liveMegabytes() {
    String pid = Long.toString(process.pid());
    var histogram = new ProcessBuilder(CompletedProcess.jdkTool("jcmd"), pid, "GC.class_histogram");
    String output = CompletedProcess.run(histogram).output().strip();
    return Long.parseLong(output.substring(output.lastIndexOf(' ') + 1)) / 1e6;
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroy);
    process.destroy();
    process.onExit().join();
  }
}
