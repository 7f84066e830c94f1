package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.Session;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The decisions that are waiting to be sent to one Redis hash slot. Whichever thread adds a
 * decision or handles a reply sends them, unless the previous call is still under way.
 *
 * <p>One call at a time keeps a near Redis busy, because the next batch is sent before the previous
 * batch's results are delivered. A second call would be made by the first thread that wakes up,
 * with a batch of one. But waiting for a distant Redis would cost a decision a second round trip,
 * so a call holds back the next one only briefly.
 */
final class SlotQueue {
  /** Longer than a full batch takes on a near Redis. */
  private static final long MAX_HOLD_NANOS = Duration.ofMillis(5).toNanos();

  /** The hold also takes no more than a fiftieth of the timeout. */
  private static final int HOLDS_PER_TIMEOUT = 50;

  private final LuaScript script;
  private final long holdNanos;
  private final BiConsumer<List<PendingDecision>, Session> resender;
  private final Queue<PendingDecision> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicReference<@Nullable DecisionBatch> unanswered = new AtomicReference<>();
  private final AtomicBoolean timerIsSet = new AtomicBoolean();
  private volatile @Nullable Session session;

  /** The resender puts decisions into the queues of their slots, which may have changed. */
  SlotQueue(
      LuaScript script, Duration timeout, BiConsumer<List<PendingDecision>, Session> resender) {
    this.script = script;
    this.holdNanos = Math.min(MAX_HOLD_NANOS, timeout.toNanos() / HOLDS_PER_TIMEOUT);
    this.resender = resender;
  }

  void enqueue(PendingDecision pending, Session latestSession) {
    session = latestSession;
    waiting.add(pending);
  }

  void sendWaiting() {
    while (!waiting.isEmpty()) {
      DecisionBatch previous = unanswered.get();
      long now = System.nanoTime();
      long holdLeft = previous == null ? 0 : previous.createdAt + holdNanos - now;
      if (holdLeft > 0) {
        sendAfter(holdLeft);
        return;
      }
      DecisionBatch next = new DecisionBatch(this, now);
      if (unanswered.compareAndSet(previous, next)) {
        boolean leftSome = send(next);
        // What did not fit has already waited for a slow call, and must not wait again.
        while (leftSome && previous != null) {
          leftSome = send(new DecisionBatch(this, now));
        }
      }
    }
  }

  /**
   * Only the latest call's answer lets the next batch go, so calls that overlap do not multiply.
   */
  void onAnswered(DecisionBatch batch) {
    if (unanswered.compareAndSet(batch, null)) {
      sendWaiting();
    }
  }

  /** Sends decisions again. Redis must have said that it did not run them. */
  void resend(List<PendingDecision> decisions) {
    resender.accept(decisions, requireNonNull(session));
  }

  /** Returns whether the batch may have left decisions behind. */
  private boolean send(DecisionBatch batch) {
    boolean leftSome = batch.fillFrom(waiting);
    batch.send(script, requireNonNull(session));
    return leftSome;
  }

  private void sendAfter(long nanos) {
    if (!timerIsSet.get() && timerIsSet.compareAndSet(false, true)) {
      requireNonNull(session)
          .schedule(
              () -> {
                timerIsSet.set(false);
                sendWaiting();
              },
              nanos);
    }
  }
}
