package dev.ratectl.shell.command;

import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** A task whose failure is returned as a value, so that the command can report it and continue. */
public final class Attempt<T> {
  private final FutureTask<T> task;

  private Attempt(Supplier<T> work) {
    task = new FutureTask<>(work::get);
  }

  public static <T> Attempt<T> now(Supplier<T> work) {
    Attempt<T> attempt = new Attempt<>(work);
    attempt.task.run();
    return attempt;
  }

  /**
   * Runs the task on its own thread, so that the timeouts of several tasks overlap and do not add
   * up.
   */
  public static <T> Attempt<T> start(Supplier<T> work) {
    Attempt<T> attempt = new Attempt<>(work);
    Thread thread = new Thread(attempt.task, "attempt");
    thread.setDaemon(true);
    thread.start();
    return attempt;
  }

  /** Waits for the task to finish. Empty if it failed. */
  public Optional<T> value() {
    try {
      return Optional.of(await());
    } catch (ExecutionException failed) {
      return Optional.empty();
    }
  }

  /** Waits for the task to finish. Empty if it succeeded. */
  public Optional<Failure> failure() {
    try {
      await();
      return Optional.empty();
    } catch (ExecutionException e) {
      return Optional.of(Failure.of(e.getCause() == null ? e : e.getCause()));
    }
  }

  private T await() throws ExecutionException {
    try {
      return task.get();
    } catch (InterruptedException e) {
      task.cancel(true);
      Thread.currentThread().interrupt();
      throw Failure.failed("interrupted", "Cancelled.");
    }
  }
}
