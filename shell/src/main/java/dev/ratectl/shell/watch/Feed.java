package dev.ratectl.shell.watch;

import dev.ratectl.shell.command.Attempt;
import dev.ratectl.shell.command.Failure;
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
final class Feed<T> implements AutoCloseable {
  /** When a read takes longer than this, the previous result is marked as stale. */
  private static final Duration OVERDUE = Duration.ofSeconds(3);

  /**
   * The latest result from a source. Before the first read ends, it has neither a value nor a
   * problem.
   *
   * @param overdueSeconds how long the current read has taken, once it is overdue; otherwise 0
   */
  record Latest<T>(@Nullable T value, @Nullable String problem, long overdueSeconds) {}

  /** Decides how long to wait after a read. */
  interface Pace {
    Duration after(Duration took, Optional<Failure> failure);
  }

  private final Thread thread;
  private final CountDownLatch firstRead = new CountDownLatch(1);
  private volatile boolean closed;
  private Latest<T> latest = new Latest<>(null, null, 0);
  private OptionalLong readingSince = OptionalLong.empty();

  Feed(Supplier<T> source, Pace pace) {
    thread = new Thread(() -> follow(source, pace), "ratectl-watch");
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  synchronized Latest<T> latest() {
    long now = System.nanoTime();
    Duration waited = Duration.ofNanos(now - readingSince.orElse(now));
    return waited.compareTo(OVERDUE) < 0
        ? latest
        : new Latest<>(latest.value(), latest.problem(), waited.toSeconds());
  }

  /**
   * Waits for the first read, but not beyond the deadline, which is a {@link System#nanoTime}
   * value.
   */
  void awaitFirst(long deadline) throws InterruptedException {
    var unused = firstRead.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }

  private void follow(Supplier<T> source, Pace pace) {
    try {
      while (!closed) {
        long start = begin();
        Attempt<T> read = Attempt.now(source);
        end(read);
        Thread.sleep(
            pace.after(Duration.ofNanos(System.nanoTime() - start), read.failure()).toMillis());
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized long begin() {
    readingSince = OptionalLong.of(System.nanoTime());
    return readingSince.getAsLong();
  }

  private synchronized void end(Attempt<T> read) {
    latest =
        new Latest<>(
            read.value().orElse(null), read.failure().map(Failure::message).orElse(null), 0);
    readingSince = OptionalLong.empty();
    firstRead.countDown();
  }
}
