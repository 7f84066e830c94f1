package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.redis.Script;
import dev.ratectl.rules.redis.Session;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * The decisions of one slot that wait for Redis. It has no thread and no timer: whoever adds a
 * ticket, or brings back an answer, sends all that are waiting if there is room for another call.
 */
final class Lane {
  /**
   * The next batch leaves before the last one's answers are handed out, so one keeps Redis busy. A
   * second call would go to the first thread that wakes, for a batch of one.
   */
  private static final int CALLS_UNDER_WAY = 1;

  private final Script script;
  private final Queue<Ticket> waiting = new ConcurrentLinkedQueue<>();
  private final Semaphore calls = new Semaphore(CALLS_UNDER_WAY);
  private volatile @Nullable Session session;

  Lane(Script script) {
    this.script = script;
  }

  void join(Ticket ticket, Session newest) {
    session = newest;
    waiting.add(ticket);
  }

  void send() {
    while (!waiting.isEmpty() && calls.tryAcquire()) {
      new Batch(this).take(waiting).send(script, requireNonNull(session));
    }
  }

  /** A batch has been answered or given up, which makes room for the next. */
  void vacate() {
    calls.release();
    send();
  }

  void sendAgain(List<Ticket> tickets) {
    waiting.addAll(tickets);
    send();
  }
}
