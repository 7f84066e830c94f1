package dev.ratectl.shell.framework.spec;

import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** A task whose failure is returned as a value, so that the command can report it and continue. */
public final class FallibleTask<T> {
  private final FutureTask<T> task;

  private FallibleTask(Supplier<T> work) {
    task = new FutureTask<>(work::get);
  }

  public static <T> FallibleTask<T> run(Supplier<T> work) {
    FallibleTask<T> attempt = new FallibleTask<>(work);
    attempt.task.run();
    return attempt;
  }

  /**
   * Runs the task on its own thread, so that the timeouts of several tasks overlap and do not add
   * up.
   */
  public static <T> FallibleTask<T> start(Supplier<T> work) {
    FallibleTask<T> attempt = new FallibleTask<>(work);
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
  public Optional<CommandException> failure() {
    try {
      await();
      return Optional.empty();
    } catch (ExecutionException e) {
      return Optional.of(CommandException.of(e.getCause() == null ? e : e.getCause()));
    }
  }

  private T await() throws ExecutionException {
    try {
      return task.get();
    } catch (InterruptedException e) {
      task.cancel(true);
      Thread.currentThread().interrupt();
      throw CommandException.failed("interrupted", "Cancelled.");
    }
  }
}
