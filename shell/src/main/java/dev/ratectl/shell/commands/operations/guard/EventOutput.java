package dev.ratectl.shell.commands.operations.guard;

import dev.ratectl.chain.rpc.JsonPoster;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Takes events to the console and the webhook. Only the command's own thread prints, so a pipe that
 * nobody reads delays neither a pause nor an alert.
 */
final class EventOutput implements AutoCloseable {
  private static final int MAX_UNPRINTED = 1_000;
  private static final Duration FIRST_BACKOFF = Duration.ofMillis(500);

  private final Invocation call;
  private final String source;
  private final @Nullable WebhookSender webhook;
  private final BlockingQueue<Runnable> unprinted = new ArrayBlockingQueue<>(MAX_UNPRINTED);

  EventOutput(Invocation call, @Nullable JsonPoster poster) {
    this.call = call;
    source =
        ResolvedTarget.of(call)
            .profile()
            .map(profile -> "ratectl guard (" + profile.name() + ")")
            .orElse("ratectl guard");
    webhook = poster == null ? null : WebhookSender.start(poster, FIRST_BACKOFF, this::warn);
  }

  /** Any thread may call it, and it never waits. */
  void report(GuardEvent event) {
    printLater(() -> call.show(event));
    if (webhook != null) {
      webhook.post(WebhookBody.of(event, source));
    }
  }

  /** Prints the next line, if one arrives in time. */
  void printNext(Duration maxWait) throws InterruptedException {
    Runnable line = unprinted.poll(maxWait.toMillis(), TimeUnit.MILLISECONDS);
    if (line != null) {
      line.run();
    }
  }

  @Override
  public void close() {
    if (webhook != null) {
      webhook.close();
    }
    for (Runnable line = unprinted.poll(); line != null; line = unprinted.poll()) {
      line.run();
    }
  }

  private void warn(String warning) {
    printLater(() -> call.console().warn(warning));
  }

  private void printLater(Runnable line) {
    while (!unprinted.offer(line)) {
      unprinted.poll();
    }
  }
}
