package dev.ratectl.chain.history;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.rpc.RpcNodeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Pages through the admin actions of one deployment. */
public final class AdminHistory {
  private final Rpc rpc;
  private final TransactionReader reader;
  private final Deployment deployment;
  private final int signaturesPerRequest;

  public AdminHistory(Rpc rpc, Deployment deployment) {
    this(rpc, deployment, TransactionReader.FULL_PAGE);
  }

  AdminHistory(Rpc rpc, Deployment deployment, int signaturesPerRequest) {
    this.rpc = rpc;
    reader = new TransactionReader(rpc);
    this.deployment = deployment;
    this.signaturesPerRequest = signaturesPerRequest;
  }

  /**
   * Reads the actions of up to {@code maxTransactions} transactions. Anyone can include the
   * admin-log address in a transaction, so there may be any number of unrelated ones to skip. If
   * the timeout expires meanwhile, the page holds the entries found so far and the position to
   * continue from.
   *
   * @param before an earlier page's {@link AdminHistoryPage#next}, or null to start at the newest
   *     transaction
   */
  public AdminHistoryPage read(int maxTransactions, @Nullable Signature before) {
    if (rpc.needsOperation()) {
      return rpc.inOneOperation(() -> read(maxTransactions, before));
    }
    var entries = new ArrayList<AdminHistoryEntry>();
    boolean seesInnerCalls = true;
    Signature cursor = before;
    int found = 0;
    try {
      // A short page does not prove that this is the end, because providers apply their own limits.
      for (List<ListedTransaction> page = listSignatures(cursor);
          !page.isEmpty();
          page = listSignatures(cursor)) {
        for (ListedTransaction info : page) {
          if (found == maxTransactions) {
            return new AdminHistoryPage(entries, cursor, seesInnerCalls, null);
          }
          if (info.succeeded()) {
            RecordedTransaction recorded = fetchTransaction(info.signature());
            seesInnerCalls &= recorded.hasInnerCalls();
            found += entries.addAll(recorded.entries(deployment)) ? 1 : 0;
          }
          cursor = info.signature();
        }
      }
      return new AdminHistoryPage(entries, null, seesInnerCalls, null);
    } catch (ChainException e) {
      if (Objects.equals(cursor, before)) {
        throw withHistoryHint(e, before);
      }
      return new AdminHistoryPage(entries, cursor, seesInnerCalls, e);
    }
  }

  List<ListedTransaction> listSignatures(@Nullable Signature before) {
    return reader.list(deployment.adminLog(), before, signaturesPerRequest);
  }

  RecordedTransaction fetchTransaction(Signature signature) {
    return reader.fetch(
        signature,
        result -> {
          if (result.isNull()) {
            throw RpcNodeException.retryable("has no record of transaction " + signature);
          }
          return RecordedTransaction.read(signature, result);
        });
  }

  static ChainException withHistoryHint(ChainException e, @Nullable Signature before) {
    if (!e.code().equals("rpc_refused")) {
      return e;
    }
    String need = before == null ? "" : ", as far back as the signature in --before";
    return new ChainException(
        e.kind(),
        e.code(),
        e.getMessage()
            + " Reading the history needs a node that keeps past transactions"
            + need
            + ".",
        e);
  }
}
