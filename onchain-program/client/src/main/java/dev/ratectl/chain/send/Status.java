package dev.ratectl.chain.send;

import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Node;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What one node knows of a signature.
 *
 * @param asOf the slot that the node had reached
 * @param entry null in JSON's sense when it has no record
 */
record Status(long asOf, Json entry) {
  static Status fetch(Node node, Signature signature, boolean searchHistory) {
    return node.call(
        "getSignatureStatuses",
        List.of(List.of(signature), Map.of("searchTransactionHistory", searchHistory)),
        Status::read);
  }

  private static Status read(Json result) {
    List<Json> entries = result.get("value").items();
    if (entries.size() != 1) {
      throw new IllegalArgumentException("one status was expected");
    }
    var status = new Status(result.get("context").get("slot").number(), entries.get(0));
    status.landed(Commitment.PROCESSED); // Read here, a malformed entry counts against the node.
    return status;
  }

  boolean seen() {
    return !entry.isNull();
  }

  /** Never on the strength of {@code processed} alone, which a fork can undo. */
  Optional<Outcome.Landed> landed(Commitment commitment) {
    if (!seen()) {
      return Optional.empty();
    }
    Json level = entry.get("confirmationStatus");
    boolean reached =
        !level.isNull()
            && Commitment.valueOf(level.text().toUpperCase(Locale.ROOT))
                    .compareTo(commitment.settled())
                >= 0;
    return reached
        ? Optional.of(new Outcome.Landed(entry.get("slot").number(), entry.get("err")))
        : Optional.empty();
  }
}
