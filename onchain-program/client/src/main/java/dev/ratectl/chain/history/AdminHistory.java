package dev.ratectl.chain.history;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.rpc.RpcNodeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.utils.Base58;

/** Pages through the admin actions of one deployment. */
public final class AdminHistory {
  /**
   * A transaction that names the admin-log account.
   *
   * @param time null if the node has no time for the block
   */
  record SignatureInfo(Signature signature, @Nullable Instant time, boolean succeeded) {
    boolean isBefore(Instant other) {
      return time != null && time.isBefore(other);
    }
  }

  /** The maximum number of signatures that a node returns per request. */
  private static final int MAX_SIGNATURES_PER_REQUEST = 1000;

  private static final String SIGNATURES = "getSignaturesForAddress";

  private final Rpc rpc;
  private final Deployment deployment;
  private final int signaturesPerRequest;

  public AdminHistory(Rpc rpc, Deployment deployment) {
    this(rpc, deployment, MAX_SIGNATURES_PER_REQUEST);
  }

  AdminHistory(Rpc rpc, Deployment deployment, int signaturesPerRequest) {
    this.rpc = rpc;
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
      for (List<SignatureInfo> page = listSignatures(cursor);
          !page.isEmpty();
          page = listSignatures(cursor)) {
        for (SignatureInfo info : page) {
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

  List<SignatureInfo> listSignatures(@Nullable Signature before) {
    rpc.catchUp();
    Map<String, Object> settings = rpc.settings(Map.of());
    settings.put("commitment", rpc.commitment().settled());
    if (rpc.commitment() == Commitment.PROCESSED) {
      // At this commitment the newest slot seen is not confirmed yet, and may never be.
      settings.remove("minContextSlot");
    }
    if (before != null) {
      settings.put("before", before);
    }
    return rpc.nodes()
        .ask(
            node ->
                node.withinListCap(
                    SIGNATURES,
                    signaturesPerRequest,
                    limit -> listSignatures(node, settings, limit)));
  }

  private List<SignatureInfo> listSignatures(Node node, Map<String, Object> settings, int limit) {
    var limited = new HashMap<>(settings);
    limited.put("limit", limit);
    return node.call(
        SIGNATURES,
        List.of(deployment.adminLog(), limited),
        result -> result.items().stream().map(AdminHistory::readSignatureInfo).toList());
  }

  private static SignatureInfo readSignatureInfo(Json item) {
    Json time = item.get("blockTime");
    return new SignatureInfo(
        Signature.of(Base58.decode(item.get("signature").text())),
        time.isNull() ? null : Instant.ofEpochSecond(time.number()),
        item.get("err").isNull());
  }

  RecordedTransaction fetchTransaction(Signature signature) {
    var settings =
        Map.of(
            "commitment",
            rpc.commitment().settled(),
            "encoding",
            "json",
            "maxSupportedTransactionVersion",
            1);
    return rpc.nodes()
        .call(
            "getTransaction",
            List.of(signature, settings),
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
