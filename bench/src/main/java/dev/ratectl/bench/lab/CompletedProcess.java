package dev.ratectl.bench.lab;

import static dev.ratectl.bench.figures.BenchmarkChecks.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The output and the duration of a process that ended with exit code 0. */
public record CompletedProcess(String output, double millis) {
  /** Runs the command, and throws with its error output if it fails. */
  public static CompletedProcess run(ProcessBuilder command) {
    try {
      Path errors = Files.createTempFile("ratectl-bench", ".err");
      try {
        long start = System.nanoTime();
        Process process = command.redirectError(errors.toFile()).start();
        process.getOutputStream().close();
        byte[] output = process.getInputStream().readAllBytes();
        int code = process.waitFor();
        double millis = (System.nanoTime() - start) / 1e6;
        require(code == 0, command.command() + " exited " + code + ": " + Files.readString(errors));
        return new CompletedProcess(new String(output, UTF_8), millis);
      } finally {
        Files.delete(errors);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Returns the path of a tool in the JDK that runs this benchmark. */
  public static String jdkTool(String name) {
    return Path.of(System.getProperty("java.home"), "bin", name).toString();
  }
}
