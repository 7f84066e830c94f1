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
 * The status of a signature on one node.
 *
 * @param asOf the slot that the node had reached
 * @param entry a JSON null if the node has no record of the signature
 */
record SignatureStatus(long asOf, Json entry) {
  static SignatureStatus fetch(Node node, Signature signature, boolean searchHistory) {
    return node.call(
        "getSignatureStatuses",
        List.of(List.of(signature), Map.of("searchTransactionHistory", searchHistory)),
        SignatureStatus::read);
  }

  private static SignatureStatus read(Json result) {
    List<Json> entries = result.get("value").items();
    if (entries.size() != 1) {
      throw new IllegalArgumentException("one status was expected");
    }
    var status = new SignatureStatus(result.get("context").get("slot").number(), entries.get(0));
    status.landed(Commitment.PROCESSED); // Parse now, so a malformed entry is a node failure.
    return status;
  }

  boolean seen() {
    return !entry.isNull();
  }

  /** Requires at least {@code confirmed}, because a fork can undo a processed block. */
  Optional<SendOutcome.Landed> landed(Commitment commitment) {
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
        ? Optional.of(new SendOutcome.Landed(entry.get("slot").number(), entry.get("err")))
        : Optional.empty();
  }
}
