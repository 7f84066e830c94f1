package dev.ratectl.chain.history;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.NodeFault;
import dev.ratectl.chain.rpc.Rpc;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.utils.Base58;

/** Pages through the admin actions of one deployment. */
public final class History {
  private record Listed(Signature signature, boolean succeeded) {}

  /** The maximum number of signatures that a node returns per request. */
  private static final int LISTING = 1000;

  private final Rpc rpc;
  private final Deployment deployment;
  private final int listing;

  public History(Rpc rpc, Deployment deployment) {
    this(rpc, deployment, LISTING);
  }

  History(Rpc rpc, Deployment deployment, int listing) {
    this.rpc = rpc;
    this.deployment = deployment;
    this.listing = listing;
  }

  /**
   * Reads the actions of up to {@code maxTransactions} transactions. Anyone can include the
   * admin-log address in a transaction, so there may be any number of unrelated ones to skip. If
   * the timeout expires meanwhile, the page holds the entries found so far and the position to
   * continue from.
   *
   * @param before an earlier page's {@link Page#next}, or null to start at the newest transaction
   */
  public Page read(int most, @Nullable Signature before) {
    var entries = new ArrayList<Entry>();
    boolean seesInnerCalls = true;
    Signature passed = before;
    int found = 0;
    try {
      // A short page does not prove that this is the end, because providers apply their own limits.
      for (List<Listed> page = list(passed); !page.isEmpty(); page = list(passed)) {
        for (Listed listed : page) {
          if (found == most) {
            return new Page(entries, passed, seesInnerCalls, null);
          }
          if (listed.succeeded()) {
            Recorded recorded = fetch(listed.signature());
            seesInnerCalls &= recorded.hasInnerCalls();
            found += entries.addAll(recorded.entries(deployment)) ? 1 : 0;
          }
          passed = listed.signature();
        }
      }
      return new Page(entries, null, seesInnerCalls, null);
    } catch (ChainException e) {
      if (Objects.equals(passed, before)) {
        throw explained(e, before);
      }
      return new Page(entries, passed, seesInnerCalls, e);
    }
  }

  private List<Listed> list(@Nullable Signature before) {
    rpc.catchUp();
    Map<String, Object> settings = rpc.settings(Map.of("limit", listing));
    settings.put("commitment", rpc.commitment().settled());
    if (rpc.commitment() == Commitment.PROCESSED) {
      // At this commitment the newest slot seen is not confirmed yet, and may never be.
      settings.remove("minContextSlot");
    }
    if (before != null) {
      settings.put("before", before);
    }
    return rpc.call(
        "getSignaturesForAddress",
        List.of(deployment.adminLog(), settings),
        result -> result.items().stream().map(History::listed).toList());
  }

  private static Listed listed(Json item) {
    return new Listed(
        Signature.of(Base58.decode(item.get("signature").text())), item.get("err").isNull());
  }

  private Recorded fetch(Signature signature) {
    var settings =
        Map.of(
            "commitment",
            rpc.commitment().settled(),
            "encoding",
            "json",
            "maxSupportedTransactionVersion",
            1);
    return rpc.call(
        "getTransaction",
        List.of(signature, settings),
        result -> {
          if (result.isNull()) {
            throw NodeFault.passing("has no record of transaction " + signature);
          }
          return Recorded.read(signature, result);
        });
  }

  private static ChainException explained(ChainException e, @Nullable Signature before) {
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
