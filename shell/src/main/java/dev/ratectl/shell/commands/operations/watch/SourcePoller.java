package dev.ratectl.shell.commands.operations.watch;

import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.FallibleTask;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Polls one source on its own thread until it is closed. A failed read does not stop the polling.
 */
final class SourcePoller<T> implements AutoCloseable {
  /** When a read takes longer than this, the previous result is marked as stale. */
  private static final Duration STALE_AFTER = Duration.ofSeconds(3);

  /**
   * The latest result from a source. Before the first read ends, it has neither a value nor a
   * problem.
   *
   * @param overdueSeconds how long the current read has taken, once it is overdue; otherwise 0
   */
  record PollResult<T>(@Nullable T value, @Nullable String problem, long overdueSeconds) {}

  /** Decides how long to wait after a read. */
  interface DelayPolicy {
    Duration delayAfter(Duration took, Optional<CommandException> failure);
  }

  private final Thread thread;
  private final CountDownLatch firstRead = new CountDownLatch(1);
  private volatile boolean closed;
  private PollResult<T> latest = new PollResult<>(null, null, 0);
  private OptionalLong readingSince = OptionalLong.empty();

  SourcePoller(Supplier<T> source, DelayPolicy delayPolicy) {
    thread = new Thread(() -> pollUntilClosed(source, delayPolicy), "ratectl-watch");
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  synchronized PollResult<T> latest() {
    long now = System.nanoTime();
    Duration waited = Duration.ofNanos(now - readingSince.orElse(now));
    return waited.compareTo(STALE_AFTER) < 0
        ? latest
        : new PollResult<>(latest.value(), latest.problem(), waited.toSeconds());
  }

  /**
   * Waits for the first read, but not beyond the deadline, which is a {@link System#nanoTime}
   * value.
   */
  void awaitFirstRead(long deadline) throws InterruptedException {
    var unused = firstRead.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }

  private void pollUntilClosed(Supplier<T> source, DelayPolicy delayPolicy) {
    try {
      while (!closed) {
        long start = beginRead();
        FallibleTask<T> read = FallibleTask.run(source);
        endRead(read);
        Thread.sleep(
            delayPolicy
                .delayAfter(Duration.ofNanos(System.nanoTime() - start), read.failure())
                .toMillis());
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized long beginRead() {
    readingSince = OptionalLong.of(System.nanoTime());
    return readingSince.getAsLong();
  }

  private synchronized void endRead(FallibleTask<T> read) {
    latest =
        new PollResult<>(
            read.value().orElse(null),
            read.failure().map(CommandException::message).orElse(null),
            0);
    readingSince = OptionalLong.empty();
    firstRead.countDown();
  }
}
