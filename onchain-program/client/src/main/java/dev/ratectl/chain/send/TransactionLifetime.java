package dev.ratectl.chain.send;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.transaction.Blockhash;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** How long a signed transaction stays valid, and how to detect on a node that it has expired. */
sealed interface TransactionLifetime {
  /** The number of rooted slots for which a node finds signatures without searching its ledger. */
  long STATUS_CACHE_SLOTS = 300;

  /**
   * A node's report that the transaction had expired by {@code slot}.
   *
   * @param earliest the earliest slot that could contain the transaction
   */
  record Expiry(long earliest, long slot) {}

  Optional<Expiry> findExpiry(Node node, Commitment commitment);

  /** Returns a sentence that tells the user until when the transaction can still land. */
  String describeValidity();

  /** The lifetime of a blockhash that was the latest at {@code slot}. */
  record RecentBlockhash(Blockhash blockhash, long slot, long lastValidHeight)
      implements TransactionLifetime {
    private static final long VALID_BLOCKS = 150;

    static RecentBlockhash latest(Rpc rpc, Node node) {
      RecentBlockhash recent =
          node.call("getLatestBlockhash", List.of(rpc.settings(Map.of())), RecentBlockhash::read);
      rpc.observe(recent.slot());
      return recent;
    }

    private static RecentBlockhash read(Json result) {
      Json value = result.get("value");
      return new RecentBlockhash(
          Blockhash.of(value.get("blockhash").address().bytes()),
          result.get("context").get("slot").number(),
          value.get("lastValidBlockHeight").number());
    }

    /**
     * getEpochInfo returns a consistent height and slot. Two separate requests might reach
     * different nodes behind a load balancer.
     */
    @Override
    public Optional<Expiry> findExpiry(Node node, Commitment commitment) {
      return node.call(
          "getEpochInfo",
          List.of(Map.of("commitment", commitment.settled())),
          info -> {
            long past = info.get("blockHeight").number() - lastValidHeight;
            long now = info.get("absoluteSlot").number();
            // If the slots and the heights give different ages for the blockhash, use the greater
            // age.
            long earliest = Math.min(slot, now - past - VALID_BLOCKS);
            return past > 0 ? Optional.of(new Expiry(earliest, now)) : Optional.empty();
          });
    }

    @Override
    public String describeValidity() {
      return "It cannot land after block height "
          + lastValidHeight
          + ", about a minute after signing.";
    }
  }

  /** The lifetime of a durable nonce's value. */
  final class DurableNonce implements TransactionLifetime {
    private final Address account;
    private final Blockhash value;
    private final AtomicLong unspentAt;

    DurableNonce(Address account, Blockhash value, long unspentAt) {
      this.account = account;
      this.value = value;
      this.unspentAt = new AtomicLong(unspentAt);
    }

    @Override
    public Optional<Expiry> findExpiry(Node node, Commitment commitment) {
      var settings =
          Map.of(
              "commitment",
              commitment.settled(),
              "encoding",
              "base64",
              "minContextSlot",
              unspentAt.get());
      return node.call(
          "getAccountInfo",
          List.of(account, settings),
          result -> {
            long slot = result.get("context").get("slot").number();
            Optional<NonceAccount> nonce =
                result.get("value").account(account).flatMap(NonceAccount::read);
            if (nonce.isPresent() && nonce.get().value().equals(value)) {
              unspentAt.accumulateAndGet(slot, Math::max);
              return Optional.empty();
            }
            return Optional.of(new Expiry(unspentAt.get(), slot));
          });
    }

    @Override
    public String describeValidity() {
      return "It can land at any time until the nonce " + account + " advances.";
    }
  }
}
