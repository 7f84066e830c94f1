package dev.ratectl.shell.command;

import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Work whose failure is one more thing to report, and not the end of the command. */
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

  /** Starts it beside other work, so that their time-outs run together and do not add up. */
  public static <T> Attempt<T> start(Supplier<T> work) {
    Attempt<T> attempt = new Attempt<>(work);
    Thread thread = new Thread(attempt.task, "attempt");
    thread.setDaemon(true);
    thread.start();
    return attempt;
  }

  /** Waits for the end. Empty when it failed. */
  public Optional<T> value() {
    try {
      return Optional.of(await());
    } catch (ExecutionException failed) {
      return Optional.empty();
    }
  }

  /** Waits for the end. Empty when it succeeded. */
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
