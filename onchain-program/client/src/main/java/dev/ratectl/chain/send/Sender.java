package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.rpc.RpcNodeException;
import dev.ratectl.chain.send.TransactionLifetime.RecentBlockhash;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.Transaction;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Sends transactions. A send returns only if the transaction is confirmed and succeeded. It throws
 * {@link RejectedException} or another FAILED {@link ChainException} if nothing took effect. If the
 * outcome cannot be determined, it throws an UNKNOWN one that names the signature.
 */
public final class Sender {
  private static final int MAX_IN_FLIGHT = 8;
  private static final long LAMPORTS_PER_SIGNATURE = 5_000;

  /** Shorter than a node's status cache lasts, at any slot duration in use. */
  private static final Duration MIN_STATUS_RETENTION = Duration.ofSeconds(20);

  private record Prepared(Message message, RecentBlockhash lifetime, Execution expected) {}

  private final Rpc rpc;
  private final OptionalInt price;

  /** Creates a sender that estimates its priority fee from recent fees, up to a maximum. */
  public Sender(Rpc rpc) {
    this(rpc, OptionalInt.empty());
  }

  /**
   * Creates a sender that pays {@code price} micro-lamports per compute unit, if a price is given.
   */
  public Sender(Rpc rpc, OptionalInt price) {
    this.rpc = rpc;
    this.price = price;
  }

  public Rpc rpc() {
    return rpc;
  }

  /** Returns the maximum price that this sender pays per compute unit, in micro-lamports. */
  public int highestPrice() {
    return price.orElse(PriorityFeeEstimator.MAX_PRICE);
  }

  /** Does everything that {@link #send} does before signing. It needs no secret key. */
  public Execution simulate(Draft draft) {
    Prepared prepared = prepare(draft, false);
    return withQuotedFee(prepared.message(), prepared.expected());
  }

  /** Simulates independent transactions, several at a time, each against the present state. */
  public List<Execution> simulateAll(List<Draft> drafts) {
    return new TransactionBatch<>(drafts, this::simulate, draft -> {})
        .run(MAX_IN_FLIGHT, TransactionBatch::firstFailure);
  }

  /** Simulates a transaction that was signed elsewhere, without modifying it. */
  public Execution simulate(Transaction transaction) {
    rpc.catchUp();
    Message message = transaction.message();
    return withQuotedFee(message, rpc.nodes().ask(node -> simulateOn(node, message, false)));
  }

  public Receipt send(Draft draft) {
    return withRecord(sendAndConfirm(draft, false));
  }

  /**
   * Sends an idempotent transaction as fast as possible. Every node is asked at every step, and the
   * sender waits for neither a slow node nor a slow fee estimate.
   */
  public Receipt sendUrgently(Draft draft) {
    return withRecord(sendAndConfirm(draft, true));
  }

  /**
   * Sends independent transactions, several at a time and in no fixed order. After a failure no
   * more are started, and the exception says how many are confirmed.
   *
   * @param confirmed is called for each confirmed draft, never concurrently
   * @return the receipts in the order of the drafts, each with the figures from its simulation
   */
  public List<Receipt> sendAll(List<Draft> drafts, Consumer<Draft> confirmed) {
    return new TransactionBatch<>(drafts, draft -> sendAndConfirm(draft, false), confirmed)
        .run(MAX_IN_FLIGHT, TransactionBatch::partialFailure);
  }

  /** Sends a transaction that was signed elsewhere. It cannot be signed again if it expires. */
  public Receipt submit(Transaction transaction) {
    long start = System.nanoTime();
    requireSigned(transaction);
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
      return withRecord(receipt(transaction, landed, expected, start));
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

  private Receipt sendAndConfirm(Draft draft, boolean urgent) {
    long start = System.nanoTime();
    while (true) {
      Prepared prepared = prepare(draft, urgent);
      Transaction transaction = Transaction.unsigned(prepared.message()).signedBy(draft.signers());
      requireSigned(transaction);
      long sent = System.nanoTime();
      var inFlight = new InFlightTransaction(rpc, transaction, prepared.lifetime());
      SendOutcome outcome = inFlight.sendAndAwait();
      if (outcome instanceof SendOutcome.Landed landed) {
        return receipt(transaction, landed, prepared.expected(), start);
      } else if (outcome instanceof SendOutcome.Expired expired) {
        rpc.observe(expired.slot());
      } else if (outcome instanceof SendOutcome.Unverifiable unverifiable
          && urgent
          && System.nanoTime() - sent < MIN_STATUS_RETENTION.toNanos()) {
        // The fastest node was lagging, so its blockhash had expired long before the transaction
        // was signed.
        rpc.observe(unverifiable.slot());
      } else {
        throw unverifiableFailure(inFlight);
      }
    }
  }

  private Prepared prepare(Draft draft, boolean urgent) {
    if (draft.room() < 0) {
      throw ChainException.badInput("The transaction is " + -draft.room() + " bytes too large.");
    }
    PriorityFeeEstimator fee = PriorityFeeEstimator.start(rpc, draft, price);
    Rpc.Question<Prepared> simulation =
        node -> {
          RecentBlockhash recent = RecentBlockhash.latest(rpc, node);
          Message message =
              draft.compile(ComputeBudget.forSimulation().instructions(), recent.blockhash());
          return new Prepared(message, recent, simulateOn(node, message, true));
        };
    Prepared simulated;
    try {
      if (!urgent) {
        rpc.catchUp();
      }
      simulated = urgent ? rpc.nodes().askAll(simulation) : rpc.nodes().ask(simulation);
    } catch (ChainException e) {
      throw e instanceof RejectedException ? e : e.followedBy("The transaction did not land.");
    }
    Execution run = simulated.expected();
    ComputeBudget budget =
        ComputeBudget.fromSimulation(
            run.computeUnits(), urgent ? fee.estimateOrMax() : fee.await());
    Message message = draft.compile(budget.instructions(), simulated.lifetime().blockhash());
    long lamports =
        LAMPORTS_PER_SIGNATURE * message.signers().size()
            + ((long) budget.units() * budget.price() + 999_999) / 1_000_000;
    return new Prepared(
        message, simulated.lifetime(), new Execution(lamports, run.computeUnits(), run.logs()));
  }

  /** Uses the same settings as the blockhash request, so the node is sure to know the blockhash. */
  private Execution simulateOn(Node node, Message message, boolean fresh) {
    var params =
        List.of(Transaction.unsigned(message).base64(), rpc.settings(Map.of("encoding", "base64")));
    return node.call(
        "simulateTransaction",
        params,
        result -> {
          Json value = result.get("value");
          Json err = value.get("err");
          List<String> logs = value.get("logs").texts();
          if (err.isNull()) {
            return new Execution(0, value.get("unitsConsumed").number(), logs);
          }
          if (fresh && err.isText() && err.text().equals("BlockhashNotFound")) {
            throw RpcNodeException.retryable(
                "does not know the blockhash that it has just returned");
          }
          throw RejectedException.of(err, logs, message, null);
        });
  }

  /** Replaces the computed fee with the fee that the node quotes. */
  private Execution withQuotedFee(Message message, Execution run) {
    String encoded = Base64.getEncoder().encodeToString(message.bytes());
    Json fee =
        rpc.nodes()
            .call(
                "getFeeForMessage",
                List.of(encoded, rpc.settings(Map.of())),
                json -> json.get("value"));
    long computed = Math.max(run.fee(), LAMPORTS_PER_SIGNATURE * message.signers().size());
    return new Execution(fee.isNull() ? computed : fee.number(), run.computeUnits(), run.logs());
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

  private Receipt withRecord(Receipt receipt) {
    Execution execution = recordOf(receipt.signature()).orElse(receipt.execution());
    return new Receipt(receipt.signature(), receipt.slot(), execution, receipt.latency());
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

  private static void requireSigned(Transaction transaction) {
    List<Address> absent = transaction.absentSigners();
    if (!absent.isEmpty()) {
      throw ChainException.badInput(
          "The signature of "
              + absent.get(0)
              + " is needed, but its key was not given. Give that key with --keypair or --fee-payer.");
    }
  }

  private static ChainException unverifiableFailure(InFlightTransaction inFlight) {
    return inFlight.unknownOutcome(
        "no node can still tell whether it landed", "It can no longer land.", null);
  }
}
