package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.chain.rpc.JsonPoster;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Posts alerts in order, on its own thread, and retries those that fail. */
final class WebhookSender implements AutoCloseable {
  static final int MAX_WAITING = 100;

  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration MAX_BACKOFF = Duration.ofMinutes(1);
  private static final Duration FLUSH_TIME = Duration.ofSeconds(3);

  /** With the backoff, this is about an hour. */
  private static final int MAX_ATTEMPTS = 66;

  /** A receiver that refuses one alert may accept the next, which must not wait for long. */
  private static final int MAX_ATTEMPTS_IF_REFUSED = 4;

  private record Failure(String cause, int maxAttempts, Duration retryAfter) {}

  private final JsonPoster poster;
  private final Duration firstBackoff;
  private final Consumer<String> warnings;
  private final Thread thread = new Thread(this::deliverAll, "ratectl-webhook");
  private final Deque<String> waiting = new ArrayDeque<>();
  private boolean delivering;
  private boolean closing;
  private int undelivered;

  private WebhookSender(JsonPoster poster, Duration firstBackoff, Consumer<String> warnings) {
    this.poster = poster;
    this.firstBackoff = firstBackoff;
    this.warnings = warnings;
  }

  /** {@code warnings} is told about failures, and must not block. */
  static WebhookSender start(JsonPoster poster, Duration firstBackoff, Consumer<String> warnings) {
    WebhookSender webhook = new WebhookSender(poster, firstBackoff, warnings);
    webhook.thread.setDaemon(true);
    webhook.thread.start();
    return webhook;
  }

  /** Queues a body, and returns at once. */
  synchronized void post(String json) {
    if (waiting.size() == MAX_WAITING) {
      waiting.removeFirst();
      warnings.accept("Too many alerts are waiting for the webhook, so the oldest was dropped.");
    }
    waiting.addLast(json);
    notifyAll();
  }

  /** Gives the alerts that are waiting one more attempt, for a few seconds in all. */
  @Override
  public void close() {
    synchronized (this) {
      closing = true;
      notifyAll();
    }
    try {
      thread.join(FLUSH_TIME.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    synchronized (this) {
      int lost = undelivered + waiting.size() + (delivering ? 1 : 0);
      waiting.clear();
      if (lost > 0) {
        warnings.accept(
            (lost == 1 ? "1 alert was" : lost + " alerts were")
                + " not confirmed by the webhook before the guard stopped.");
      }
    }
  }

  private void deliverAll() {
    try {
      for (String json = next(); json != null; json = next()) {
        deliver(json);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns null once it is closed and nothing is waiting. */
  private synchronized @Nullable String next() throws InterruptedException {
    delivering = false;
    while (waiting.isEmpty() && !closing) {
      wait();
    }
    delivering = !waiting.isEmpty();
    return waiting.pollFirst();
  }

  private void deliver(String json) throws InterruptedException {
    Duration backoff = firstBackoff;
    for (int attempt = 1; ; attempt++) {
      Failure failure = attempt(json);
      if (failure == null) {
        return;
      }
      if (attempt >= failure.maxAttempts()) {
        warnings.accept(
            "The webhook failed "
                + attempt
                + " times, so an alert was dropped: "
                + failure.cause()
                + ".");
        return;
      }
      if (attempt == 1) {
        warnings.accept("The webhook failed, and will be retried: " + failure.cause() + ".");
      }
      Duration wanted = Collections.max(List.of(backoff, failure.retryAfter()));
      backoff = Collections.min(List.of(backoff.multipliedBy(2), MAX_BACKOFF));
      if (!awaitRetry(Collections.min(List.of(wanted, MAX_BACKOFF)))) {
        return;
      }
    }
  }

  /** Returns null on success. */
  private @Nullable Failure attempt(String json) {
    try {
      JsonPoster.Answer answer = poster.post(json, TIMEOUT);
      int status = answer.status();
      if (status / 100 == 2) {
        return null;
      }
      boolean refused = status >= 300 && status < 500 && status != 408 && status != 429;
      return new Failure(
          "it answered HTTP "
              + status
              + (status / 100 == 3 ? ", and redirects are not followed" : ""),
          refused ? MAX_ATTEMPTS_IF_REFUSED : MAX_ATTEMPTS,
          answer.retryAfter());
    } catch (IOException e) {
      return new Failure(String.valueOf(e.getMessage()), MAX_ATTEMPTS, Duration.ZERO);
    }
  }

  /** Waits, but only until it is closed. Returns false if it was closed already. */
  private synchronized boolean awaitRetry(Duration delay) throws InterruptedException {
    if (closing) {
      undelivered++;
      delivering = false;
      return false;
    }
    long end = System.nanoTime() + delay.toNanos();
    while (!closing && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
    return true;
  }
}
