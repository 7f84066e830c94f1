package dev.ratectl.servers;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * A server process, which may have been started by an earlier JVM.
 *
 * <p>Process ids are reused, especially after a reboot. So a process counts as this server only
 * while its command line contains {@code folder}, and no other process is ever signalled.
 */
public record LocalServer(String uri, int port, long pid, Path folder) implements AutoCloseable {
  private static final Duration STOP_TIMEOUT = Duration.ofSeconds(20);

  public boolean isRunning() {
    return process().isPresent();
  }

  /** Asks the server to save its data and exit, and kills it if it does not. */
  @Override
  public void close() {
    if (!signalAndWait(ProcessHandle::destroy)) {
      kill();
    }
  }

  /** Kills the server immediately, like a crash. */
  public void kill() {
    if (!signalAndWait(ProcessHandle::destroyForcibly)) {
      throw new LocalServerException(
          "Process " + pid + " (" + uri + ") did not stop. Kill it manually.");
    }
  }

  private boolean signalAndWait(Consumer<ProcessHandle> signal) {
    ProcessHandle process = process().orElse(null);
    if (process == null) {
      return true;
    }
    signal.accept(process);
    long deadline = System.nanoTime() + STOP_TIMEOUT.toNanos();
    // An exiting process loses its command line before it frees its port, and a zombie process
    // still counts as alive.
    while (process.isAlive()
        && (isRunning() || !Ports.areFree(port, 1))
        && System.nanoTime() < deadline) {
      LockSupport.parkNanos(10_000_000);
    }
    return !isRunning();
  }

  private Optional<ProcessHandle> process() {
    return ProcessHandle.of(pid)
        .filter(process -> process.info().commandLine().orElse("").contains(folder.toString()));
  }
}
