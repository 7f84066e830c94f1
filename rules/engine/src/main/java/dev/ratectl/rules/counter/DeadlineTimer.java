package dev.ratectl.rules.counter;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.ratectl.rules.RulesException;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * Ends the deadlines of requests for which no thread waits, and bounds their number. It has a
 * thread of its own, so a deadline also holds while Lettuce's threads are busy or stopped. That
 * thread ends when it is idle, so there is nothing to close.
 */
public final class DeadlineTimer implements DecisionWaiter {

  /** More than a gateway has connections, and less than Lettuce may have commands in flight. */
  public static final int MAX_WAITING = 10_000;

  private static final long IDLE_SECONDS = 1;

  private final Duration timeout;
  private final AtomicInteger waiting = new AtomicInteger();
  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, new DefaultThreadFactory("ratectl-deadlines", true));

  // These are made once, because a stack trace for each request would add to the overload.
  private final TimeoutException timedOut = new TimeoutException();
  private final RulesException overloaded =
      RulesException.failed(
          "unreachable", MAX_WAITING + " requests are already waiting for Redis.");

  public DeadlineTimer(Duration timeout) {
    this.timeout = timeout;
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(IDLE_SECONDS, SECONDS);
    timer.allowCoreThreadTimeOut(true);
  }

  @Override
  public <T> CompletableFuture<T> run(Function<RequestDeadline, CompletableFuture<T>> submit) {
    RequestDeadline deadline = new RequestDeadline(timeout);
    if (waiting.incrementAndGet() > MAX_WAITING) {
      deadline.end(overloaded);
    }
    // In this form, an exception from the function also frees the request's place.
    CompletableFuture<T> result = CompletableFuture.completedFuture(deadline).thenCompose(submit);
    if (result.isDone()) {
      waiting.decrementAndGet();
      return result;
    }
    Future<?> expiry =
        timer.schedule(() -> deadline.end(timedOut), deadline.nanosLeft(), NANOSECONDS);
    return result.whenComplete(
        (value, failure) -> {
          expiry.cancel(false);
          waiting.decrementAndGet();
        });
  }
}
