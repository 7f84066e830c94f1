package dev.ratectl.chain.history;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Asks the nodes for past transactions.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class TransactionReader {
  /** The maximum number of signatures that a node returns per request. */
  public static final int FULL_PAGE = 1000;

  private static final String SIGNATURES = "getSignaturesForAddress";

  private final Rpc rpc;
  private final AtomicLong newestListedSlot = new AtomicLong();

  public TransactionReader(Rpc rpc) {
    this.rpc = rpc;
  }

  /**
   * Returns a page of the transactions that name an address, newest first. Only an empty page
   * proves that the list has ended, because providers apply their own limits.
   */
  public List<ListedTransaction> list(Address address, @Nullable Signature before, int limit) {
    rpc.catchUp();
    var settings = new HashMap<String, Object>();
    settings.put("commitment", rpc.commitment().settled());
    // A node that has not reached `before` may answer with an empty page, which would end the list.
    // The newest slot seen at the commitment "processed" is not confirmed yet, and may never be.
    settings.put(
        "minContextSlot",
        rpc.commitment() == Commitment.PROCESSED ? newestListedSlot.get() : rpc.newestSlot());
    if (before != null) {
      settings.put("before", before);
    }
    List<ListedTransaction> page =
        rpc.nodes()
            .ask(
                node ->
                    node.withinListCap(
                        SIGNATURES,
                        limit,
                        size -> {
                          var limited = new HashMap<>(settings);
                          limited.put("limit", size);
                          return node.call(
                              SIGNATURES,
                              List.of(address, limited),
                              result ->
                                  result.items().stream().map(ListedTransaction::read).toList());
                        }));
    if (!page.isEmpty()) {
      rpc.observe(newestListedSlot.accumulateAndGet(page.get(0).slot(), Math::max));
    }
    return page;
  }

  /** Fetches one transaction. The parser gets JSON's null if a node has no record of it. */
  public <T> T fetch(Signature signature, Function<Json, T> parser) {
    var settings =
        Map.of(
            "commitment",
            rpc.commitment().settled(),
            "encoding",
            "json",
            "maxSupportedTransactionVersion",
            1);
    return rpc.nodes().call("getTransaction", List.of(signature, settings), parser);
  }
}
