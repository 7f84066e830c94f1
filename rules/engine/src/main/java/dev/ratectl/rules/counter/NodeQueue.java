package dev.ratectl.rules.counter;

import static java.util.Objects.requireNonNull;

import dev.ratectl.rules.redis.LuaScript;
import dev.ratectl.rules.redis.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The decisions that are waiting to be sent to one Redis server. The event loop sends them, once
 * there are enough of them, together with those that arrive until it gets to run.
 *
 * <p>A call costs both sides several times what one more decision in it does. But if decisions
 * waited for the previous call, Redis and this process would take turns to be idle. So they wait
 * only until they are half as many as those in flight. Few callers then hardly wait, many callers
 * get large batches, and a few calls are in flight whatever the distance to Redis is.
 */
final class NodeQueue {

  private static final int IN_FLIGHT_PER_WAITING = 2;

  /** Longer than a full batch takes on a near Redis. */
  private static final long MAX_HOLD_NANOS = Duration.ofMillis(5).toNanos();

  /** The hold also takes no more than a fiftieth of the timeout. */
  private static final int HOLDS_PER_TIMEOUT = 50;

  private final LuaScript script;
  private final RedisNodeState node;
  private final long holdNanos;

  private List<PendingDecision> waiting = new ArrayList<>();
  private int inFlight;
  private boolean sendIsDue;
  private boolean timerIsSet;
  private volatile @Nullable Session session;

  NodeQueue(LuaScript script, RedisNodeState node) {
    this.script = script;
    this.node = node;
    this.holdNanos = Math.min(MAX_HOLD_NANOS, node.timeout().toNanos() / HOLDS_PER_TIMEOUT);
  }

  RedisNodeState node() {
    return node;
  }

  /** Adds decisions, which are sent together. */
  void submit(List<PendingDecision> decisions, Session latestSession) {
    boolean send;
    boolean setTimer;
    synchronized (this) {
      session = latestSession;
      waiting.addAll(decisions);
      send = becomesDue();
      setTimer = !sendIsDue && !timerIsSet;
      timerIsSet |= setTimer;
    }
    if (send) {
      latestSession.execute(this::sendWaiting);
    } else if (setTimer) {
      latestSession.schedule(this::endHold, holdNanos);
    }
  }

  /** Sends decisions again. Redis must have said that it did not run them. */
  void resend(List<PendingDecision> decisions) {
    submit(decisions, requireNonNull(session));
  }

  /** Notes that this number of decisions is no longer in flight. */
  void onAnswered(int decisions) {
    boolean send;
    synchronized (this) {
      inFlight -= decisions;
      send = becomesDue();
    }
    if (send) {
      requireNonNull(session).execute(this::sendWaiting);
    }
  }

  /** Returns true only once for each send. The caller holds the lock. */
  private boolean becomesDue() {
    if (sendIsDue || waiting.isEmpty() || waiting.size() * IN_FLIGHT_PER_WAITING < inFlight) {
      return false;
    }
    sendIsDue = true;
    return true;
  }

  private void endHold() {
    synchronized (this) {
      timerIsSet = false;
    }
    sendWaiting();
  }

  private void sendWaiting() {
    List<PendingDecision> taken;
    synchronized (this) {
      sendIsDue = false;
      taken = waiting;
      waiting = new ArrayList<>();
      inFlight += taken.size();
    }
    send(taken);
  }

  /** A script call may touch only one hash slot, so each slot gets calls of its own. */
  private void send(List<PendingDecision> decisions) {

    Session open = requireNonNull(session);
    long now = System.nanoTime();
    List<DecisionBatch> batches = new ArrayList<>();
    Map<Integer, DecisionBatch> latestBySlot = new HashMap<>();
    int unsent = 0;
    for (PendingDecision pending : decisions) {
      if (pending.request.spansCallers() && open.isSharded()) {
        pending.reply.complete(DecisionReply.CROSS_SLOT);
        unsent++;
      } else if (pending.markSent(now)) {
        int slot = open.slotOf(pending.keys.get(0));
        DecisionBatch batch = latestBySlot.get(slot);
        if (batch == null || !batch.hasRoomFor(pending)) {
          batch = new DecisionBatch(this, now, pending);
          latestBySlot.put(slot, batch);
          batches.add(batch);
        }
        batch.add(pending);
      } else {
        unsent++;
      }
    }
    batches.forEach(batch -> batch.send(script, open));
    if (unsent > 0) {
      onAnswered(unsent);
    }
  }
}
