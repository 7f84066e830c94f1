package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import java.util.function.LongConsumer;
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
   * @param onFeePaid gets the check's fee as soon as it is paid, so that the caller can report any
   *     later failure with {@link #withCheckFee}
   * @throws ChainException of the kind FAILED if the read could not be verified in time
   */
  public static <T> CheckedRead<T> of(
      Sender sender,
      Signer feePayer,
      Supplier<T> read,
      Predicate<T> skipsWork,
      LongConsumer onFeePaid) {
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
        "First comes a routine check that the node is current. It takes a signature for a transaction that changes nothing.");
    Receipt barrier;
    try {
      barrier = sender.withUrgency(TransactionUrgency.PROTECTIVE).send(nothing);
    } catch (ChainException e) {
      if (e instanceof RejectedException rejection && rejection.isUnpaidFee()) {
        return new CheckedRead<>(first, firstSlot, Status.PAYER_HAS_NO_SOL, null);
      }
      throw unverifiedFailure(firstSlot, e);
    }
    onFeePaid.accept(barrier.execution().fee());
    // The sender has made the barrier's slot the minimum for every later read.
    T current = read.get();
    return new CheckedRead<>(current, sender.rpc().newestSlot(), Status.VERIFIED, barrier);
  }

  /** Corrects the message of a failure that came after a check, and adds what the check cost. */
  public static String withCheckFee(String message, long fee) {
    return message.replace("Nothing was sent.", "The change was not sent.")
        + " An earlier transaction, which only checked that the node is current, cost "
        + Lamports.asSol(fee)
        + ".";
  }

  /** The lamports that the check cost. */
  public long fee() {
    return barrier == null ? 0 : barrier.execution().fee();
  }

  /** Even if the barrier's outcome is unknown, the caller's change has certainly not been made. */
  private static ChainException unverifiedFailure(long slot, ChainException cause) {
    if (cause.kind() != ChainException.Kind.UNKNOWN) {
      return cause.followedBy(
          "Nothing was changed: this happened while checking that the node is current.");
    }
    String unconfirmed =
        Thread.currentThread().isInterrupted()
            ? "Interrupted while checking that the node is current. Nothing was changed, but the check's fee may have been paid."
            : "Nothing was changed. The state was read at slot "
                + slot
                + ", but the node may lag, and the transaction that checks this was not confirmed. Its fee may have been paid. Run the command again, or give another node with --url.";
    return new ChainException(ChainException.Kind.FAILED, "read_not_verified", unconfirmed, cause);
  }
}
