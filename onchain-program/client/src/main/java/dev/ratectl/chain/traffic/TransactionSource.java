package dev.ratectl.chain.traffic;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.history.ListedTransaction;
import dev.ratectl.chain.history.ParallelFetch;
import dev.ratectl.chain.history.TransactionReader;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists and fetches the transactions that name a deployment's GlobalConfig, as every request must.
 */
final class TransactionSource {
  private final TransactionReader reader;
  private final Deployment deployment;
  private final int concurrentFetches;

  TransactionSource(Rpc rpc, Deployment deployment, int concurrentFetches) {
    reader = new TransactionReader(rpc);
    this.deployment = deployment;
    this.concurrentFetches = concurrentFetches;
  }

  /** Returns a page, as {@link TransactionReader#list} does. */
  List<ListedTransaction> list(@Nullable Signature before, int limit) {
    return reader.list(deployment.config(), before, limit);
  }

  /** Returns the newest transactions that claim to be admin changes. */
  List<ListedTransaction> listAdminChanges(int limit) {
    return reader.list(deployment.adminLog(), null, limit);
  }

  ParallelFetch<LimiterCalls> fetch(
      List<ListedTransaction> wanted, Duration budget, Duration grace) {
    return ParallelFetch.run(
        wanted,
        listed -> reader.fetch(listed.signature(), result -> read(listed, result)),
        concurrentFetches,
        budget,
        grace);
  }

  private LimiterCalls read(ListedTransaction listed, Json result) {
    Json blockTime = result.get("blockTime");
    Instant time = blockTime.isNull() ? listed.time() : Instant.ofEpochSecond(blockTime.number());
    if (result.isNull() || time == null) {
      // This moves on to the other nodes at once, and does not wait for this one.
      throw ChainException.failed(
          "rpc_refused",
          "The RPC node lists the transaction "
              + listed.signature()
              + ", but has no complete record of it. Try another node with --url.");
    }
    return LimiterCalls.read(result, deployment.program(), time);
  }
}
