package dev.ratectl.rules.counter;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.rules.wait.Futures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The time by which Redis must answer the decisions of one request. It has no timer of its own:
 * either a thread waits in {@link #await}, or a {@link DeadlineTimer} ends it.
 */
public final class RequestDeadline {

  /** As a {@link System#nanoTime} value. */
  final long started;

  /** As a {@link System#nanoTime} value. */
  final long expiresAt;

  private final List<PendingDecision> decisions = new ArrayList<>(1);
  private @Nullable Exception endedBy;

  /** The timeout starts now. */
  public RequestDeadline(Duration timeout) {
    started = System.nanoTime();
    expiresAt = started + timeout.toNanos();
  }

  /**
   * Waits for a result that depends only on this deadline's decisions. If the deadline passes, or
   * the thread is interrupted, it fails the unanswered ones, which completes the result.
   */
  public <T> T await(CompletableFuture<T> result) {
    try {
      return result.get(nanosLeft(), NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      end(e);
    } catch (TimeoutException e) {
      end(e);
    } catch (ExecutionException e) {
      // It is thrown below.
    }
    return Futures.join(result);
  }

  long nanosLeft() {
    return expiresAt - System.nanoTime();
  }

  /** Adds a decision. If the deadline has already ended, it returns the cause instead. */
  synchronized @Nullable Exception add(PendingDecision decision) {
    if (endedBy == null) {
      decisions.add(decision);
    }
    return endedBy;
  }

  /** Abandons the unanswered decisions, and refuses any further ones. */
  void end(Exception cause) {
    synchronized (this) {
      endedBy = cause;
    }
    // The list no longer changes, and the decisions' callbacks must not run under the lock.
    decisions.forEach(decision -> decision.abandon(cause));
  }
}
