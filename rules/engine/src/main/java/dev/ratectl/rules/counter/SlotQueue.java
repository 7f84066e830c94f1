package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.redis.LuaScript;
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
final class SlotQueue {
  /**
   * One call is enough to keep Redis busy, because the next batch is sent before the previous
   * batch's results are delivered. A second permit would be taken by the first thread that wakes
   * up, which would send a batch of one.
   */
  private static final int MAX_CALLS_IN_FLIGHT = 1;

  private final LuaScript script;
  private final Queue<PendingDecision> waiting = new ConcurrentLinkedQueue<>();
  private final Semaphore callPermits = new Semaphore(MAX_CALLS_IN_FLIGHT);
  private volatile @Nullable Session session;

  SlotQueue(LuaScript script) {
    this.script = script;
  }

  void enqueue(PendingDecision pending, Session latestSession) {
    session = latestSession;
    waiting.add(pending);
  }

  void sendWaiting() {
    while (!waiting.isEmpty() && callPermits.tryAcquire()) {
      new DecisionBatch(this).fillFrom(waiting).send(script, requireNonNull(session));
    }
  }

  /** Called when a batch has been answered or abandoned, so that the next one can be sent. */
  void releasePermit() {
    callPermits.release();
    sendWaiting();
  }

  void resend(List<PendingDecision> decisions) {
    waiting.addAll(decisions);
    sendWaiting();
  }
}
