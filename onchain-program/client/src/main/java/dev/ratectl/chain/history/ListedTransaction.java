package dev.ratectl.chain.history;

import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.rpc.Json;
import java.time.Instant;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.utils.Base58;

/**
 * An entry in a node's list of the transactions that name an address.
 *
 * @param time null while the node does not know its block's time
 * @hidden
 */
@ApiStatus.Internal
public record ListedTransaction(
    Signature signature, long slot, @Nullable Instant time, boolean succeeded) {
  static ListedTransaction read(Json item) {
    Json time = item.get("blockTime");
    return new ListedTransaction(
        Signature.of(Base58.decode(item.get("signature").text())),
        item.get("slot").number(),
        time.isNull() ? null : Instant.ofEpochSecond(time.number()),
        item.get("err").isNull());
  }

  boolean isBefore(Instant other) {
    return time != null && time.isBefore(other);
  }
}
