package dev.ratectl.chain.send;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.NodeFault;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.transaction.Transaction;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * One set of signed bytes on its way. Every node is sent them and watched on its own, and the first
 * to prove an outcome ends the flight, so a node that hangs or lags holds nothing up.
 *
 * <p>What a node answers to the send itself proves nothing. "Already processed", "blockhash not
 * found" and a lost reply all lead to the same place: looking the signature up.
 */
final class Flight {
  private static final long FIRST_POLL = Duration.ofMillis(10).toNanos();

  private final Rpc rpc;
  private final Transaction transaction;
  private final Lifetime lifetime;

  /** Sends that are under way or may have got through. Negative once no more may start. */
  private final AtomicInteger sends = new AtomicInteger();

  /** When each node is next due the bytes. It outlasts a fault, after which the watch restarts. */
  private final Map<Node, Long> due = new ConcurrentHashMap<>();

  private volatile @Nullable Outcome forgotten;

  Flight(Rpc rpc, Transaction transaction, Lifetime lifetime) {
    this.rpc = rpc;
    this.transaction = transaction;
    this.lifetime = lifetime;
  }

  /** Fails as FAILED only when no node can have got the bytes, and otherwise as UNKNOWN. */
  Outcome fly() {
    try {
      return rpc.insist(this::watch);
    } catch (ChainException e) {
      if (sends.getAndSet(Integer.MIN_VALUE) == 0) {
        throw e.followedBy("Nothing was sent.");
      }
      Outcome outcome = forgotten;
      if (outcome != null) {
        return outcome;
      }
      throw unknown(
          e.code().equals("interrupted")
              ? "the wait was interrupted"
              : "no node confirmed it in time",
          lifetime.prospect(),
          e);
    }
  }

  ChainException unknown(String why, String prospect, @Nullable Throwable cause) {
    return new ChainException(
        ChainException.Kind.UNKNOWN,
        "outcome_unknown",
        "Transaction "
            + transaction.signature()
            + " was sent, but "
            + why
            + ". "
            + prospect
            + " Look that signature up before you repeat the command.",
        cause);
  }

  private Outcome watch(Node node) throws InterruptedException {
    node.cluster();
    long poll = FIRST_POLL;
    while (true) {
      Long next = due.get(node);
      boolean sending = next == null || next - System.nanoTime() <= 0;
      if (sending) {
        send(node);
      }
      Status status = Status.fetch(node, transaction.signature(), false);
      Optional<? extends Outcome> outcome = status.landed(rpc.commitment());
      if (sending && next != null && !status.seen()) {
        outcome = examineEnd(node);
      }
      if (outcome.isPresent()) {
        return outcome.get();
      }
      NANOSECONDS.sleep(poll);
      poll = Math.min(poll * 2, rpc.pacing().poll().toNanos());
    }
  }

  private void send(Node node) throws InterruptedException {
    if (Thread.interrupted() || sends.getAndIncrement() < 0) {
      throw new InterruptedException();
    }
    // It was simulated already, and a second preflight could only refuse it on a stale view.
    var settings = Map.of("encoding", "base64", "skipPreflight", true);
    Duration wait = rpc.pacing().resend();
    try {
      node.call("sendTransaction", List.of(transaction.base64(), settings), Json::text);
    } catch (NodeFault fault) {
      if (!fault.mayHaveActed() && sends.decrementAndGet() == 0) {
        throw fault;
      }
      wait = rpc.pacing().poll();
    }
    due.put(node, System.nanoTime() + wait.toNanos());
  }

  /** The order matters: a lookup made before the end was seen could miss the last valid block. */
  private Optional<? extends Outcome> examineEnd(Node node) {
    Optional<Lifetime.End> ended = lifetime.ended(node, rpc.commitment());
    if (ended.isEmpty()) {
      return Optional.empty();
    }
    Lifetime.End end = ended.get();
    Status status = Status.fetch(node, transaction.signature(), false);
    if (status.seen() || status.asOf() < end.slot()) {
      return status.landed(rpc.commitment());
    }
    if (status.asOf() - end.earliest() < Lifetime.STATUS_CACHE) {
      return Optional.of(new Outcome.Dead(end.slot()));
    }
    // The ledger can prove that it landed, but not that it did not: a failed search gives null too.
    forgotten = new Outcome.Forgotten(end.slot());
    status = Status.fetch(node, transaction.signature(), true);
    if (status.seen()) {
      return status.landed(rpc.commitment());
    }
    throw ChainException.failed("forgotten", "The node no longer remembers those slots.");
  }
}
