package dev.ratectl.chain.send;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.rpc.RpcNodeException;
import dev.ratectl.chain.transaction.Transaction;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A signed transaction that is being sent and confirmed. It is sent to every node, and each node is
 * polled independently. The first node to prove an outcome ends the wait, so a hung or lagging node
 * causes no delay.
 *
 * <p>A node's response to the send itself proves nothing. "Already processed", "blockhash not
 * found" and a lost response are all handled the same way, by looking up the signature.
 */
final class InFlightTransaction {
  private static final long FIRST_POLL_NANOS = Duration.ofMillis(10).toNanos();

  private final Rpc rpc;
  private final Transaction transaction;
  private final TransactionLifetime lifetime;

  /**
   * Counts the sends that are in progress or may have reached a node. It is negative once no more
   * may start.
   */
  private final AtomicInteger sends = new AtomicInteger();

  /**
   * When to resend to each node. It is a field so that it survives when polling restarts after a
   * failure.
   */
  private final Map<Node, Long> nextSendAt = new ConcurrentHashMap<>();

  private volatile @Nullable SendOutcome unverifiedOutcome;

  /** Why the last send failed. It matters only if no node has accepted the transaction. */
  private volatile @Nullable String sendFailure;

  private volatile boolean accepted;

  InFlightTransaction(Rpc rpc, Transaction transaction, TransactionLifetime lifetime) {
    this.rpc = rpc;
    this.transaction = transaction;
    this.lifetime = lifetime;
  }

  /**
   * Sends the transaction and waits for its outcome. A failure is FAILED only if no node can have
   * received the transaction, and UNKNOWN otherwise.
   */
  SendOutcome sendAndAwait() {
    try {
      return rpc.nodes().askAllUntilTimeout(this::sendAndPoll);
    } catch (ChainException e) {
      if (sends.getAndSet(Integer.MIN_VALUE) == 0) {
        throw e.followedBy("Nothing was sent.");
      }
      SendOutcome outcome = unverifiedOutcome;
      if (outcome != null) {
        return outcome;
      }
      throw unknownOutcome(
          e.code().equals("interrupted")
              ? "the wait was interrupted"
              : "no node confirmed it in time"
                  + (accepted || sendFailure == null ? "" : ", or acknowledged it: " + sendFailure),
          lifetime.describeValidity(),
          e);
    }
  }

  ChainException unknownOutcome(String why, String validity, @Nullable Throwable cause) {
    return new ChainException(
        ChainException.Kind.UNKNOWN,
        "outcome_unknown",
        "Transaction "
            + transaction.signature()
            + " was sent, but "
            + why
            + ". "
            + validity
            + " Look up that signature before you repeat the command.",
        cause);
  }

  private SendOutcome sendAndPoll(Node node) throws InterruptedException {
    node.cluster();
    long poll = FIRST_POLL_NANOS;
    while (true) {
      Long next = nextSendAt.get(node);
      boolean sending = next == null || next - System.nanoTime() <= 0;
      if (sending) {
        send(node);
      }
      SignatureStatus status = SignatureStatus.fetch(node, transaction.signature(), false);
      Optional<? extends SendOutcome> outcome = status.landed(rpc.commitment());
      if (sending && next != null && !status.seen()) {
        outcome = checkExpiry(node);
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
    // The transaction was already simulated, and a second preflight check could only reject it on
    // stale state.
    var settings = Map.of("encoding", "base64", "skipPreflight", true);
    Duration wait = rpc.pacing().resend();
    try {
      node.call("sendTransaction", List.of(transaction.base64(), settings), Json::text);
      accepted = true;
    } catch (RpcNodeException fault) {
      sendFailure = node + " " + fault.getMessage();
      if (!fault.mayHaveActed() && sends.decrementAndGet() == 0) {
        throw fault;
      }
      wait = rpc.pacing().poll();
    }
    nextSendAt.put(node, System.nanoTime() + wait.toNanos());
  }

  /**
   * Checks for expiry first and the status second. In the other order, the lookup could miss the
   * last valid block.
   */
  private Optional<? extends SendOutcome> checkExpiry(Node node) {
    Optional<TransactionLifetime.Expiry> reportedExpiry =
        lifetime.findExpiry(node, rpc.commitment());
    if (reportedExpiry.isEmpty()) {
      return Optional.empty();
    }
    TransactionLifetime.Expiry expiry = reportedExpiry.get();
    SignatureStatus status = SignatureStatus.fetch(node, transaction.signature(), false);
    if (status.seen() || status.asOf() < expiry.slot()) {
      return status.landed(rpc.commitment());
    }
    if (status.asOf() - expiry.earliest() < TransactionLifetime.STATUS_CACHE_SLOTS) {
      return Optional.of(new SendOutcome.Expired(expiry.slot()));
    }
    // A ledger search can prove that the transaction landed, but not that it did not, because a
    // failed search also returns null.
    unverifiedOutcome = new SendOutcome.Unverifiable(expiry.slot());
    status = SignatureStatus.fetch(node, transaction.signature(), true);
    if (status.seen()) {
      return status.landed(rpc.commitment());
    }
    throw ChainException.failed(
        "forgotten", "The node's status cache no longer covers those slots.");
  }
}
