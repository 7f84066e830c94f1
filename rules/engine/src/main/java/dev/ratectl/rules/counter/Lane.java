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
 * The decisions that are waiting to be sent to one Redis hash slot. The queue has no thread or
 * timer of its own. Whichever thread adds a decision or handles a reply sends the waiting
 * decisions, if another call may be in flight.
 */
final class Lane {
  /**
   * One call is enough to keep Redis busy, because the next batch is sent before the previous
   * batch's results are delivered. A second permit would be taken by the first thread that wakes
   * up, which would send a batch of one.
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

  /** Called when a batch has been answered or abandoned, so that the next one can be sent. */
  void vacate() {
    calls.release();
    send();
  }

  void sendAgain(List<Ticket> tickets) {
    waiting.addAll(tickets);
    send();
  }
}
