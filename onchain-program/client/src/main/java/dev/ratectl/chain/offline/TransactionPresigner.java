package dev.ratectl.chain.offline;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.ActionUrgency;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.ComputeBudget;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.NonceAccount;
import dev.ratectl.chain.send.TransactionUrgency;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Signs a transaction that is sent later, using a recent blockhash or a durable nonce.
 *
 * @param blockhash a recent blockhash, or the nonce's value if {@code nonce} is given
 * @param nonceAuthority the key that may advance the nonce; relevant only with a nonce
 * @param isPublicCluster whether the transaction is known to be for a public cluster, where a pause
 *     or a block pays a minimum price
 */
public record TransactionPresigner(
    Blockhash blockhash, @Nullable Address nonce, Signer nonceAuthority, boolean isPublicCluster) {
  /** Uses the current value of a durable nonce instead of a recent blockhash. */
  public static TransactionPresigner withDurableNonce(Rpc rpc, Address account, Signer authority) {
    NonceAccount nonce = NonceAccount.fetch(rpc, account);
    if (!nonce.authority().equals(authority.address())) {
      throw ChainException.failed(
          "wrong_nonce_authority",
          "The nonce "
              + account
              + " is controlled by "
              + nonce.authority()
              + ", not by "
              + authority.address()
              + ". Give that key with --nonce-authority.");
    }
    return new TransactionPresigner(
        nonce.value(), account, authority, rpc.cluster().name().isPresent());
  }

  /**
   * Signs with the available keys, without contacting a node. There is no simulation to take a
   * compute limit from, so the runtime's default applies.
   */
  public Transaction sign(
      Deployment deployment, List<Action> actions, Actor actor, OptionalInt price) {
    Transaction unsigned = prepare(deployment, actions, actor, price);
    try {
      return unsigned.signedBy(List.of(actor.feePayer(), actor.authority(), nonceAuthority));
    } catch (ChainException e) {
      throw e.followedBy("Nothing was sent.");
    }
  }

  /** Builds the transaction that {@link #sign} would sign. */
  public Transaction prepare(
      Deployment deployment, List<Action> actions, Actor actor, OptionalInt price) {
    List<Draft> drafts =
        actor
            .emptyDraft()
            .signedBy(nonceAuthority)
            .pack(new AdminInstructions(deployment).encode(actions, actor));
    Draft draft = drafts.get(0);
    Transaction transaction = compile(draft, price);
    if (price.isEmpty()
        && isPublicCluster
        && ActionUrgency.of(actions) == TransactionUrgency.PROTECTIVE) {
      // A price that the user did not ask for must not make the wallets too many.
      Transaction priced = compile(draft, OptionalInt.of(TransactionUrgency.MIN_PRICE));
      transaction = fits(draft, priced) ? priced : transaction;
    }
    if (drafts.size() > 1 || !fits(draft, transaction)) {
      throw ChainException.badInput(
          "These "
              + actions.stream().filter(Action.SetBlocked.class::isInstance).count()
              + " wallets do not fit into one pre-signed transaction. Split them into smaller"
              + " groups, and use a separate nonce for each.");
    }
    return transaction;
  }

  private Transaction compile(Draft draft, OptionalInt price) {
    var preamble = new ArrayList<Instruction>();
    if (nonce != null) {
      preamble.add(NativeInstructions.advanceNonce(nonce, nonceAuthority.address()));
    }
    price.ifPresent(
        microLamports -> preamble.add(NativeInstructions.computeUnitPrice(microLamports)));
    preamble.add(ComputeBudget.largeDataLimit());
    return Transaction.unsigned(draft.compile(preamble, blockhash));
  }

  private static boolean fits(Draft draft, Transaction transaction) {
    return draft.roomIn(transaction.message()) >= 0;
  }
}
