package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.TransactionLifetime.RecentBlockhash;
import dev.ratectl.chain.send.TransactionPreparer.PreparedMessage;
import dev.ratectl.chain.send.TransactionPreparer.RetryHints;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.Transaction;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jetbrains.annotations.ApiStatus;

/**
 * Sends transactions. A send returns only if the transaction is confirmed and succeeded. It throws
 * {@link RejectedException} or another FAILED {@link ChainException} if nothing took effect. If the
 * outcome cannot be determined, it throws an UNKNOWN one that names the signature.
 */
public final class Sender {
  private static final int MAX_IN_FLIGHT = 8;

  /** Shorter than a node's status cache lasts, at any slot duration in use. */
  private static final Duration MIN_STATUS_RETENTION = Duration.ofSeconds(20);

  /** A confirmed transaction, and the fees of earlier attempts that landed and failed. */
  private record Confirmation(Receipt receipt, long earlierFees) {
    Receipt withExecution(Execution run) {
      var total = new Execution(run.fee() + earlierFees, run.computeUnits(), run.logs());
      return new Receipt(receipt.signature(), receipt.slot(), total, receipt.latency());
    }

    Receipt withSimulation() {
      return withExecution(receipt.execution());
    }
  }

  private final Rpc rpc;
  private final OptionalInt price;
  private final TransactionUrgency urgency;
  private final TransactionPreparer preparer;

  /** Creates a sender that estimates its priority fee from recent fees, up to a maximum. */
  public Sender(Rpc rpc) {
    this(rpc, OptionalInt.empty());
  }

  /**
   * Creates a sender that pays {@code price} micro-lamports per compute unit, if a price is given.
   */
  public Sender(Rpc rpc, OptionalInt price) {
    this(rpc, price, TransactionUrgency.ROUTINE);
  }

  private Sender(Rpc rpc, OptionalInt price, TransactionUrgency urgency) {
    this.rpc = rpc;
    this.price = price;
    this.urgency = urgency;
    preparer = new TransactionPreparer(rpc, price, urgency);
  }

  /**
   * Returns a sender for transactions of this urgency.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public Sender withUrgency(TransactionUrgency other) {
    return new Sender(rpc, price, other);
  }

  public Rpc rpc() {
    return rpc;
  }

  /** Returns the maximum price that {@link #send} pays per compute unit, in micro-lamports. */
  public int highestPrice() {
    return price.orElse(urgency.maxPrice());
  }

  /** Does everything that {@link #send} does before signing. It needs no secret key. */
  public Execution simulate(Draft draft) {
    return preparer.quote(draft);
  }

  /** Simulates independent transactions, several at a time, each against the present state. */
  public List<Execution> simulateAll(List<Draft> drafts) {
    return new TransactionBatch<>(drafts, this::simulate, draft -> {})
        .run(MAX_IN_FLIGHT, false, TransactionBatch::firstFailure);
  }

  /** Simulates a transaction that was signed elsewhere, without modifying it. */
  public Execution simulate(Transaction transaction) {
    return preparer.quote(transaction.message());
  }

  public Receipt send(Draft draft) {
    if (rpc.needsOperation()) {
      return rpc.inOneOperation(() -> send(draft));
    }
    return withRecord(sendAndConfirm(draft));
  }

  /**
   * Sends an idempotent transaction as fast as possible. Every node is asked at every step, and the
   * sender waits for neither a slow node nor a slow fee estimate. Unless a price was given, it pays
   * a minimum priority fee on a public cluster, and up to five times {@link #highestPrice} after an
   * expiry.
   */
  public Receipt sendUrgently(Draft draft) {
    return withUrgency(TransactionUrgency.IMMEDIATE).send(draft);
  }

  /**
   * Sends independent transactions, several at a time and in no fixed order. After a failure no
   * more are started, and the exception says how many are confirmed.
   *
   * @param confirmed is called for each confirmed draft, never concurrently
   * @return the receipts in the order of the drafts, each with the figures from its simulation
   */
  public List<Receipt> sendAll(List<Draft> drafts, Consumer<Draft> confirmed) {
    if (rpc.needsOperation()) {
      return rpc.inOneOperation(() -> sendAll(drafts, confirmed));
    }
    // While a person approved one transaction, the blockhashes of the others would expire.
    boolean needsApproval = drafts.size() > 1 && drafts.get(0).needsApproval();
    if (needsApproval) {
      drafts
          .get(0)
          .explainSignature(
              "This takes " + drafts.size() + " transactions, and each needs your approval.");
    }
    // With a wrong PIN, several attempts at once would lock a hardware token.
    boolean startsAlone = drafts.size() > 1 && drafts.get(0).hasExternalSigner();
    return new TransactionBatch<>(
            drafts, draft -> sendAndConfirm(draft).withSimulation(), confirmed)
        .run(needsApproval ? 1 : MAX_IN_FLIGHT, startsAlone, TransactionBatch::partialFailure);
  }

  /** Sends a transaction that was signed elsewhere. It cannot be signed again if it expires. */
  public Receipt submit(Transaction transaction) {
    if (rpc.needsOperation()) {
      return rpc.inOneOperation(() -> submit(transaction));
    }
    long start = System.nanoTime();
    DraftSigning.requireNoneAbsent(transaction.absentSigners());
    rpc.catchUp();
    Message message = transaction.message();
    // A blockhash that is valid now expires no later than the latest one.
    RecentBlockhash latest = rpc.nodes().ask(node -> RecentBlockhash.latest(rpc, node));
    Execution expected = simulate(transaction);
    TransactionLifetime lifetime =
        message
            .nonceAdvance()
            .<TransactionLifetime>map(
                advance ->
                    new TransactionLifetime.DurableNonce(
                        advance.account(0), message.blockhash(), latest.slot()))
            .orElse(latest);
    var inFlight = new InFlightTransaction(rpc, transaction, lifetime);
    SendOutcome outcome = inFlight.sendAndAwait();
    if (outcome instanceof SendOutcome.Landed landed) {
      return withRecord(new Confirmation(receipt(transaction, landed, expected, start), 0));
    }
    if (outcome instanceof SendOutcome.Unverifiable) {
      throw unverifiableFailure(inFlight);
    }
    String cause =
        message.nonceAdvance().isPresent() ? "its nonce advanced" : "its blockhash expired";
    throw ChainException.failed(
        "expired",
        "The transaction did not land before " + cause + ". Nothing changed. Sign it again.");
  }

  /** Returns the slot in which a transaction landed, successfully or not, if a node knows it. */
  public OptionalLong landedIn(Signature signature) {
    return rpc.nodes()
        .tryAsk(rpc.pacing().call(), node -> SignatureStatus.fetch(node, signature, true))
        .flatMap(status -> status.landed(rpc.commitment()))
        .map(landed -> OptionalLong.of(landed.slot()))
        .orElse(OptionalLong.empty());
  }

  /** Signs again only when the previous attempt is known to have changed nothing. */
  private Confirmation sendAndConfirm(Draft draft) {
    long start = System.nanoTime();
    RetryHints hints = RetryHints.NONE;
    long earlierFees = 0;
    var signing = new DraftSigning(rpc, draft);
    while (true) {
      PreparedMessage prepared;
      try {
        prepared = preparer.prepare(draft, hints);
      } catch (ChainException e) {
        throw signing.withEarlierAttempts(e);
      }
      Transaction transaction = signing.sign(prepared).orElse(null);
      if (transaction == null) {
        continue;
      }
      long sent = System.nanoTime();
      var inFlight = new InFlightTransaction(rpc, transaction, prepared.lifetime());
      SendOutcome outcome;
      try {
        outcome = inFlight.sendAndAwait();
      } catch (ChainException e) {
        throw signing.withEarlierAttempts(e);
      }
      rpc.observe(outcome.slot());
      if (outcome instanceof SendOutcome.Landed landed) {
        if (!landed.exceededDataLimit() || hints.needsLargeDataLimit()) {
          return new Confirmation(
              receipt(transaction, landed, prepared.expected(), start), earlierFees);
        }
        earlierFees += prepared.expected().fee();
        hints = new RetryHints(hints.minPrice(), true);
        signing.recordFailedAttempt(
            transaction, "paid its fee and failed, because an account had grown");
      } else if (outcome instanceof SendOutcome.Expired) {
        hints =
            new RetryHints(
                urgency.priceAfterExpiry(prepared.budget().price()), hints.needsLargeDataLimit());
        signing.recordFailedAttempt(transaction, "expired without landing");
      } else if (hadExpiredBeforeSigning(sent)) {
        signing.recordUnverifiedAttempt(unverifiableFailure(inFlight));
      } else {
        throw unverifiableFailure(inFlight);
      }
    }
  }

  /**
   * If the status cache has outlived a blockhash this soon, the blockhash came from a lagging node.
   * Only an idempotent transaction relies on this, since it depends on the local clock.
   */
  private boolean hadExpiredBeforeSigning(long sent) {
    return urgency != TransactionUrgency.ROUTINE
        && System.nanoTime() - sent < MIN_STATUS_RETENTION.toNanos();
  }

  private Receipt receipt(
      Transaction transaction, SendOutcome.Landed landed, Execution expected, long start) {
    Duration latency = Duration.ofNanos(System.nanoTime() - start);
    Signature signature = transaction.signature();
    rpc.observe(landed.slot());
    if (!landed.err().isNull()) {
      List<String> logs = recordOf(signature).map(Execution::logs).orElse(List.of());
      throw RejectedException.of(landed.err(), logs, transaction.message(), signature);
    }
    return new Receipt(signature, landed.slot(), expected, latency);
  }

  private Receipt withRecord(Confirmation confirmation) {
    Receipt receipt = confirmation.receipt();
    return confirmation.withExecution(recordOf(receipt.signature()).orElse(receipt.execution()));
  }

  /**
   * A node stores a transaction's record shortly after confirming it, and some nodes store none.
   */
  private Optional<Execution> recordOf(Signature signature) {
    var settings =
        Map.of(
            "commitment",
            rpc.commitment().settled(),
            "encoding",
            "base64",
            "maxSupportedTransactionVersion",
            1);
    return rpc.nodes()
        .tryAsk(
            rpc.pacing().hedge().multipliedBy(2),
            node ->
                node.call(
                    "getTransaction",
                    List.of(signature, settings),
                    result -> {
                      Json meta = result.get("meta");
                      return new Execution(
                          meta.get("fee").number(),
                          meta.get("computeUnitsConsumed").number(),
                          meta.get("logMessages").texts());
                    }));
  }

  private static ChainException unverifiableFailure(InFlightTransaction inFlight) {
    return inFlight.unknownOutcome(
        "no node can still tell whether it landed", "It can no longer land.", null);
  }
}
