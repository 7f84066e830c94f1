package dev.ratectl.chain.send;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Node;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.transaction.Blockhash;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;

/** How long signed bytes can land, and how a node shows that they no longer can. */
sealed interface Lifetime {
  /** How many rooted slots a node remembers signatures for without consulting its ledger. */
  long STATUS_CACHE = 300;

  /**
   * A node's word that the bytes could no longer land by {@code slot}.
   *
   * @param earliest no slot before this one can hold them
   */
  record End(long earliest, long slot) {}

  Optional<End> ended(Node node, Commitment commitment);

  /** What the user is told of an outcome that is still open. */
  String prospect();

  /** The life of a blockhash that was the latest at {@code slot}. */
  record Recent(Blockhash blockhash, long slot, long lastValidHeight) implements Lifetime {
    private static final long VALID_BLOCKS = 150;

    static Recent latest(Rpc rpc, Node node) {
      Recent recent =
          node.call("getLatestBlockhash", List.of(rpc.settings(Map.of())), Recent::read);
      rpc.observe(recent.slot());
      return recent;
    }

    private static Recent read(Json result) {
      Json value = result.get("value");
      return new Recent(
          Blockhash.of(value.get("blockhash").address().bytes()),
          result.get("context").get("slot").number(),
          value.get("lastValidBlockHeight").number());
    }

    /** getEpochInfo gives height and slot together, which two requests to a balancer would not. */
    @Override
    public Optional<End> ended(Node node, Commitment commitment) {
      return node.call(
          "getEpochInfo",
          List.of(Map.of("commitment", commitment.settled())),
          info -> {
            long past = info.get("blockHeight").number() - lastValidHeight;
            long now = info.get("absoluteSlot").number();
            // Where slots and heights disagree about the blockhash's age, believe the greater.
            long earliest = Math.min(slot, now - past - VALID_BLOCKS);
            return past > 0 ? Optional.of(new End(earliest, now)) : Optional.empty();
          });
    }

    @Override
    public String prospect() {
      return "It cannot land after block height "
          + lastValidHeight
          + ", about a minute after signing.";
    }
  }

  /** The life of a nonce's value. */
  final class Durable implements Lifetime {
    private final Address account;
    private final Blockhash value;
    private final AtomicLong unspentAt;

    Durable(Address account, Blockhash value, long unspentAt) {
      this.account = account;
      this.value = value;
      this.unspentAt = new AtomicLong(unspentAt);
    }

    @Override
    public Optional<End> ended(Node node, Commitment commitment) {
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
            Optional<Nonce> nonce = Account.read(account, result.get("value")).flatMap(Nonce::read);
            if (nonce.isPresent() && nonce.get().value().equals(value)) {
              unspentAt.accumulateAndGet(slot, Math::max);
              return Optional.empty();
            }
            return Optional.of(new End(unspentAt.get(), slot));
          });
    }

    @Override
    public String prospect() {
      return "It can land at any time until the nonce " + account + " advances.";
    }
  }
}
