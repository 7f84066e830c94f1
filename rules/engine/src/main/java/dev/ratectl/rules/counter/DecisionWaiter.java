package dev.ratectl.rules.counter;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Holds a request to its deadline. This is the only step in which a blocking decision differs from
 * an asynchronous one.
 */
public interface DecisionWaiter {

  /** Gives the function a new deadline, and sees to it that its result is complete by then. */
  <T> CompletableFuture<T> run(Function<RequestDeadline, CompletableFuture<T>> submit);

  /** Returns a waiter that blocks the calling thread, so its results are complete on return. */
  static DecisionWaiter blocking(Duration timeout) {
    return new DecisionWaiter() {
      @Override
      public <T> CompletableFuture<T> run(Function<RequestDeadline, CompletableFuture<T>> submit) {
        RequestDeadline deadline = new RequestDeadline(timeout);
        return CompletableFuture.completedFuture(deadline.await(submit.apply(deadline)));
      }
    };
  }
}
