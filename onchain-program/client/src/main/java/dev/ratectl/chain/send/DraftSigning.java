package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.ExternalSigner;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.TransactionPreparer.PreparedMessage;
import dev.ratectl.chain.transaction.Transaction;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Signs each attempt at one draft. An {@link ExternalSigner} can fail or take long, and a node can
 * fail between two attempts, so this remembers what became of the earlier attempts, for the
 * operator and for the error.
 */
final class DraftSigning {
  /** After a quicker signature, checking the blockhash is not worth a request. */
  private static final Duration SLOW_SIGNATURE = Duration.ofSeconds(5);

  private final Rpc rpc;
  private final Draft draft;
  private String earlierAttempts = "";
  private @Nullable ChainException unknownOutcome;

  DraftSigning(Rpc rpc, Draft draft) {
    this.rpc = rpc;
    this.draft = draft;
  }

  /**
   * Returns empty if the blockhash expired during signing. Nothing was sent, so it is safe to
   * retry.
   */
  Optional<Transaction> sign(PreparedMessage prepared) {
    Transaction unsigned = Transaction.unsigned(prepared.message());
    requireNoneAbsent(unsigned.absentSigners(draft.signers()));
    long start = System.nanoTime();
    Transaction transaction;
    try {
      transaction = unsigned.signedBy(draft.signers());
    } catch (ChainException e) {
      throw notSent(e);
    }
    if (draft.hasExternalSigner() && rpc.timeLeft().isZero()) {
      throw notSent(
          ChainException.failed(
              "signer_timeout",
              "The timeout ran out while waiting for the signature. Raise --timeout."));
    }
    boolean wasSlow = draft.needsApproval() || System.nanoTime() - start > SLOW_SIGNATURE.toNanos();
    if (wasSlow && hasExpired(prepared.lifetime())) {
      draft.explainSignature(
          "The transaction's blockhash expired while it waited for the signature, so it was not"
              + " sent. It must be signed again.");
      return Optional.empty();
    }
    return Optional.of(transaction);
  }

  /** Records an attempt that was sent and changed nothing. {@code fate} completes a sentence. */
  void recordFailedAttempt(Transaction transaction, String fate) {
    String sentence = "An earlier attempt, " + transaction.signature() + ", " + fate + ".";
    earlierAttempts += " " + sentence;
    draft.explainSignature(sentence + " The transaction must be signed again.");
  }

  /** Records an attempt that is only presumed not to have landed. */
  void recordUnverifiedAttempt(ChainException outcome) {
    unknownOutcome = outcome;
    draft.explainSignature(
        "The blockhash had expired before the transaction was sent, so it must be signed again.");
  }

  static void requireNoneAbsent(List<Address> absent) {
    if (!absent.isEmpty()) {
      throw ChainException.badInput(
          "The signature of "
              + absent.get(0)
              + " is needed, but its key was not given. Give that key with --keypair or --fee-payer.");
    }
  }

  /** Returns the failure of this attempt, with what became of those before it. */
  ChainException withEarlierAttempts(ChainException failure) {
    if (failure instanceof RejectedException || failure.kind() == ChainException.Kind.UNKNOWN) {
      return failure;
    }
    if (unknownOutcome != null) {
      return unknownOutcome.followedBy("The next attempt failed: " + failure.getMessage());
    }
    return earlierAttempts.isEmpty() ? failure : failure.followedBy(earlierAttempts.strip());
  }

  private ChainException notSent(ChainException failure) {
    boolean isFirst = unknownOutcome == null && earlierAttempts.isEmpty();
    return withEarlierAttempts(
        failure.followedBy(
            isFirst ? "The transaction was not sent." : "The transaction was not sent again."));
  }

  /** If no node says, the transaction is sent, and its expiry is found in the usual way. */
  private boolean hasExpired(TransactionLifetime lifetime) {
    return rpc.nodes()
        .tryAsk(
            rpc.pacing().call(), node -> lifetime.findExpiry(node, rpc.commitment()).isPresent())
        .orElse(false);
  }
}
