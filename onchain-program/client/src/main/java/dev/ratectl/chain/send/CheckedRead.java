package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A read of the chain, and what is known about its age.
 *
 * <p>A provider may answer from a node that lags, and such a node shows work as done that has since
 * been undone. Acting on a stale read is harmless, because the transaction runs against the real
 * state. Skipping work is not. Only a confirmed transaction proves how far the cluster has come, so
 * before any work is skipped, {@link #of} confirms a transaction that changes nothing, and reads
 * again at its slot or later. That transaction names no account of the limiter, so it stays out of
 * the admin history.
 *
 * @param slot the slot at which {@code value} was read
 * @param barrier the transaction that changes nothing, if the read is {@link Status#VERIFIED}
 * @hidden
 */
@ApiStatus.Internal
public record CheckedRead<T>(T value, long slot, Status status, @Nullable Receipt barrier) {
  /** Whether the read is known to be current, or why not. */
  public enum Status {
    /** No work is skipped because of it, so its age does not matter. */
    NOT_NEEDED,
    VERIFIED,
    /** The fee payer is only an address, as in a dry run. */
    PAYER_CANNOT_SIGN,
    PAYER_HAS_NO_SOL
  }

  /**
   * Runs {@code read}, and verifies the result if it lets the caller skip any work.
   *
   * @throws ChainException of the kind FAILED if the read could not be verified in time
   */
  public static <T> CheckedRead<T> of(
      Sender sender, Signer feePayer, Supplier<T> read, Predicate<T> skipsWork) {
    T first = read.get();
    long firstSlot = sender.rpc().newestSlot();
    if (!skipsWork.test(first)) {
      return new CheckedRead<>(first, firstSlot, Status.NOT_NEEDED, null);
    }
    if (feePayer instanceof Address) {
      return new CheckedRead<>(first, firstSlot, Status.PAYER_CANNOT_SIGN, null);
    }
    Draft nothing = Draft.of(feePayer);
    nothing.explainSignature(
        "The node has answered, but it may lag. Checking this takes a signature for a transaction that changes nothing.");
    Receipt barrier;
    try {
      barrier = sender.withUrgency(TransactionUrgency.PROTECTIVE).send(nothing);
    } catch (ChainException e) {
      if (e instanceof RejectedException rejection && rejection.isUnpaidFee()) {
        return new CheckedRead<>(first, firstSlot, Status.PAYER_HAS_NO_SOL, null);
      }
      throw unverifiedFailure(firstSlot, e);
    }
    try {
      // The sender has made the barrier's slot the minimum for every later read.
      T current = read.get();
      return new CheckedRead<>(current, sender.rpc().newestSlot(), Status.VERIFIED, barrier);
    } catch (ChainException e) {
      throw new ChainException(
          e.kind(),
          e.code(),
          "The change was not made. "
              + e.getMessage()
              + " A transaction that changes nothing was sent to get a current read, and cost "
              + Lamports.asSol(barrier.execution().fee())
              + ".",
          e);
    }
  }

  /** The lamports that the check cost. */
  public long fee() {
    return barrier == null ? 0 : barrier.execution().fee();
  }

  /** Even if the barrier's outcome is unknown, the caller's change has certainly not been made. */
  private static ChainException unverifiedFailure(long slot, ChainException cause) {
    String what =
        "Nothing was changed. The state was read at slot "
            + slot
            + ", but the node may lag, and the transaction that checks this was not confirmed.";
    return cause.kind() == ChainException.Kind.UNKNOWN
        ? new ChainException(
            ChainException.Kind.FAILED,
            "read_not_verified",
            what + " Run the command again, or give another node with --url.",
            cause)
        : new ChainException(
            cause.kind(), cause.code(), what + " Cause: " + cause.getMessage(), cause);
  }
}
