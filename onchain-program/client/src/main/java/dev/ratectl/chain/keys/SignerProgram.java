package dev.ratectl.chain.keys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.SecondsFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Runs the program of a {@link ProgramSigner}, with limits on its time and its output.
 *
 * <p>The pipes are polled. A blocking read would outlast the program if it left an agent running
 * that holds them open.
 *
 * @param path is absolute, so that nothing searches {@code $PATH} for it
 */
record SignerProgram(
    Path path, Map<String, String> environment, Duration timeout, Consumer<String> notes) {
  private static final int MAX_OUTPUT_BYTES = 16 * 1024;
  private static final int HEADER_BYTES = 16;
  private static final long POLL_MILLIS = 5;
  private static final long CLEANUP_MILLIS = 250;

  String name() {
    return "The signer " + path;
  }

  ChainException failure(String what) {
    return ChainException.failed("signer_failed", name() + " " + what);
  }

  void requireExecutable() {
    if (!Files.isRegularFile(path)) {
      throw ChainException.badInput(
          "There is no program at "
              + path
              + ". After exec:, give the path of a file, with no arguments. $PATH is not searched.");
    }
    if (!Files.isExecutable(path)) {
      throw ChainException.badInput(name() + " is not executable. Run `chmod +x` on it.");
    }
    if (isTextWithoutInterpreter()) {
      throw ChainException.badInput(
          name() + " names no interpreter. Begin it with a line such as #!/bin/sh.");
    }
  }

  /** Java would hand such a file to /bin/sh. Every binary format has a zero in its header. */
  private boolean isTextWithoutInterpreter() {
    try (InputStream in = Files.newInputStream(path)) {
      String header = new String(in.readNBytes(HEADER_BYTES), ISO_8859_1);
      return !header.startsWith("#!") && header.indexOf('\0') < 0;
    } catch (IOException e) {
      return false; // A binary may be executable without being readable.
    }
  }

  /** Returns the program's standard output, without surrounding white space. */
  String run(String action, byte[] input) {
    Process process = start(action);
    var errors = new ErrorLines();
    try {
      feed(process, input);
      String output = awaitOutput(process, action, errors);
      if (process.exitValue() != 0) {
        throw failure(
            "exited with code " + process.exitValue() + " when run with `" + action + "`.");
      }
      return output;
    } catch (IOException e) {
      throw failure(
          "could not be read from: " + requireNonNullElse(e.getMessage(), "I/O error") + ".");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw ChainException.failed("interrupted", name() + " was interrupted.");
    } finally {
      stop(process);
      errors.showLine();
    }
  }

  private Process start(String action) {
    var builder = new ProcessBuilder(path.toString(), action);
    builder.environment().clear();
    builder.environment().putAll(environment);
    try {
      return builder.start();
    } catch (IOException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw failure(
          "could not be started ("
              + cause.getMessage()
              + "). If it is a script, check its #! line, and that it has Unix line endings.");
    }
  }

  /** A message is smaller than any pipe, so this never blocks. */
  private static void feed(Process process, byte[] input) {
    try (OutputStream in = process.getOutputStream()) {
      in.write(input);
    } catch (IOException ignored) {
      // The program ended without reading it. Its exit code or its output says more.
    }
  }

  private String awaitOutput(Process process, String action, ErrorLines errors)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    var output = new ByteArrayOutputStream();
    while (true) {
      boolean hasExited = process.waitFor(POLL_MILLIS, MILLISECONDS);
      errors.add(readAvailable(process.getErrorStream()));
      output.writeBytes(readAvailable(process.getInputStream()));
      if (output.size() > MAX_OUTPUT_BYTES) {
        throw failure(
            "printed more than 16 KiB when run with `"
                + action
                + "`. Only its answer belongs on standard output.");
      }
      if (hasExited) {
        return output.toString(UTF_8).strip();
      }
      if (System.nanoTime() - start > timeout.toNanos()) {
        throw ChainException.failed(
            "signer_timeout",
            name()
                + " did not answer `"
                + action
                + "` within "
                + (timeout.toMillisPart() == 0
                    ? SecondsFormat.format(timeout.toSeconds())
                    : timeout.toMillis() + "ms")
                + ", and was stopped. If it needs longer, raise --timeout.");
      }
    }
  }

  private static byte[] readAvailable(InputStream in) throws IOException {
    return in.readNBytes(in.available());
  }

  /** Asks before it kills, so that a script can delete its temporary files. */
  private static void stop(Process process) {
    if (process.isAlive()) {
      var family = new ArrayList<>(process.descendants().toList());
      family.add(0, process.toHandle());
      family.forEach(ProcessHandle::destroy);
      boolean interrupted = Thread.interrupted();
      try {
        process.waitFor(CLEANUP_MILLIS, MILLISECONDS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
      family.addAll(process.descendants().toList());
      family.forEach(ProcessHandle::destroyForcibly);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    process.destroyForcibly(); // It also closes the pipes.
  }

  /** Shows standard error line by line as it comes, since it may ask the operator to log in. */
  private final class ErrorLines {
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private long total;

    void add(byte[] bytes) {
      for (int i = 0; i < bytes.length && total <= MAX_OUTPUT_BYTES; i++) {
        if (++total > MAX_OUTPUT_BYTES) {
          showLine();
          notes.accept("The rest of the signer's standard error is not shown.");
        } else if (bytes[i] == '\n') {
          showLine();
        } else {
          line.write(bytes[i]);
        }
      }
    }

    void showLine() {
      String text = line.toString(UTF_8).stripTrailing();
      line.reset();
      if (!text.isEmpty()) {
        notes.accept(path.getFileName() + ": " + text);
      }
    }
  }
}
