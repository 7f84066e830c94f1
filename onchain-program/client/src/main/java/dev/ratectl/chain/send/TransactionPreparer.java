package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.rpc.RpcNodeException;
import dev.ratectl.chain.send.TransactionLifetime.RecentBlockhash;
import dev.ratectl.chain.transaction.Message;
import dev.ratectl.chain.transaction.Transaction;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** Simulates transactions, and gives a draft its blockhash and its compute budget. */
final class TransactionPreparer {
  private static final long LAMPORTS_PER_SIGNATURE = 5_000;

  /** A message that is ready to sign. */
  record PreparedMessage(
      Message message, RecentBlockhash lifetime, ComputeBudget budget, Execution expected) {}

  /** What earlier attempts at the same draft have shown. */
  record RetryHints(int minPrice, boolean needsLargeDataLimit) {
    static final RetryHints NONE = new RetryHints(0, false);
  }

  /** Older nodes do not report {@code loadedBytes}. */
  private record Simulation(long computeUnits, OptionalLong loadedBytes, List<String> logs) {}

  private record DraftSimulation(Simulation result, RecentBlockhash lifetime, Cluster cluster) {}

  private final Rpc rpc;
  private final OptionalInt fixedPrice;
  private final TransactionUrgency urgency;

  TransactionPreparer(Rpc rpc, OptionalInt fixedPrice, TransactionUrgency urgency) {
    this.rpc = rpc;
    this.fixedPrice = fixedPrice;
    this.urgency = urgency;
  }

  PreparedMessage prepare(Draft draft, RetryHints hints) {
    if (draft.room() < 0) {
      throw ChainException.badInput("The transaction is " + -draft.room() + " bytes too large.");
    }
    PriorityFeeEstimator estimator = PriorityFeeEstimator.start(rpc, draft, fixedPrice);
    DraftSimulation simulation = simulateOnFreshBlockhash(draft);
    Simulation result = simulation.result();
    int estimate =
        urgency == TransactionUrgency.IMMEDIATE ? estimator.estimateOrMax() : estimator.await();
    int minPrice = Math.max(hints.minPrice(), urgency.minPrice(simulation.cluster()));
    ComputeBudget budget =
        ComputeBudget.fromSimulation(
            result.computeUnits(),
            hints.needsLargeDataLimit() ? OptionalLong.empty() : result.loadedBytes(),
            fixedPrice.orElse(Math.max(estimate, minPrice)));
    Message message = draft.compile(budget.instructions(), simulation.lifetime().blockhash());
    long fee = signatureFee(message) + budget.priorityFee();
    return new PreparedMessage(
        message,
        simulation.lifetime(),
        budget,
        new Execution(fee, result.computeUnits(), result.logs()));
  }

  /** Simulates a draft as it would be sent, and asks the node for its fee. */
  Execution quote(Draft draft) {
    PreparedMessage prepared = prepare(draft, RetryHints.NONE);
    Execution expected = prepared.expected();
    return new Execution(
        quotedFee(prepared.message(), expected.fee()), expected.computeUnits(), expected.logs());
  }

  /** Simulates a message as it is, and asks the node for its fee. */
  Execution quote(Message message) {
    rpc.catchUp();
    Simulation result = rpc.nodes().ask(node -> simulateOn(node, message, false));
    return new Execution(
        quotedFee(message, signatureFee(message)), result.computeUnits(), result.logs());
  }

  private DraftSimulation simulateOnFreshBlockhash(Draft draft) {
    Rpc.Question<DraftSimulation> simulation =
        node -> {
          RecentBlockhash recent = RecentBlockhash.latest(rpc, node);
          Message message =
              draft.compile(ComputeBudget.forSimulation().instructions(), recent.blockhash());
          return new DraftSimulation(simulateOn(node, message, true), recent, node.cluster());
        };
    try {
      if (urgency == TransactionUrgency.IMMEDIATE) {
        return rpc.nodes().askAll(simulation);
      }
      rpc.catchUp();
      return rpc.nodes().ask(simulation);
    } catch (ChainException e) {
      throw e instanceof RejectedException ? e : e.followedBy("The transaction did not land.");
    }
  }

  /** Uses the same settings as the blockhash request, so the node is sure to know the blockhash. */
  private Simulation simulateOn(Node node, Message message, boolean fresh) {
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
            Json bytes = value.get("loadedAccountsDataSize");
            return new Simulation(
                value.get("unitsConsumed").number(),
                bytes.isNull() ? OptionalLong.empty() : OptionalLong.of(bytes.number()),
                logs);
          }
          if (fresh && err.isText() && err.text().equals("BlockhashNotFound")) {
            throw RpcNodeException.retryable(
                "does not know the blockhash that it has just returned");
          }
          throw RejectedException.of(err, logs, message, null);
        });
  }

  /**
   * A node quotes no fee for a blockhash that it does not know, such as a durable nonce. Sending
   * needs no quote, so neither does a simulation.
   */
  private long quotedFee(Message message, long computed) {
    String encoded = Base64.getEncoder().encodeToString(message.bytes());
    List<Object> params = List.of(encoded, rpc.settings(Map.of()));
    return rpc.nodes()
        .tryAsk(
            rpc.pacing().call(),
            node -> node.call("getFeeForMessage", params, json -> json.get("value")))
        .filter(fee -> !fee.isNull())
        .map(Json::number)
        .orElse(computed);
  }

  private static long signatureFee(Message message) {
    return LAMPORTS_PER_SIGNATURE * message.signers().size();
  }
}
