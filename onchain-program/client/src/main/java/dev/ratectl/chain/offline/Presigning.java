package dev.ratectl.chain.offline;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Budget;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Nonce;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.Stock;
import dev.ratectl.chain.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * How a transaction is dated when it is signed ahead of sending.
 *
 * @param blockhash a recent block's hash, or with {@code nonce} the nonce's value
 * @param nonceAuthority who may advance the nonce; it matters only with one
 */
public record Presigning(Blockhash blockhash, @Nullable Address nonce, Signer nonceAuthority) {
  /** Dates by the value that a nonce account holds now. */
  public static Presigning onNonce(Rpc rpc, Address account, Signer authority) {
    Nonce nonce = Nonce.fetch(rpc, account);
    if (!nonce.authority().equals(authority.address())) {
      throw ChainException.failed(
          "wrong_nonce_authority",
          "The nonce "
              + account
              + " answers to "
              + nonce.authority()
              + ", not to "
              + authority.address()
              + ". Give that key with --nonce-authority.");
    }
    return new Presigning(nonce.value(), account, authority);
  }

  /**
   * Signs with the keys that are at hand, and asks no node. With nothing simulated there is no
   * compute limit to set, so the runtime's default holds.
   */
  public Transaction sign(
      Deployment deployment, List<Action> actions, Actor actor, OptionalInt price) {
    var preamble = new ArrayList<Instruction>();
    if (nonce != null) {
      preamble.add(Stock.advanceNonce(nonce, nonceAuthority.address()));
    }
    price.ifPresent(microLamports -> preamble.add(Stock.computeUnitPrice(microLamports)));
    preamble.add(Budget.uniqueness());
    List<Draft> drafts =
        actor
            .emptyDraft()
            .signedBy(nonceAuthority)
            .pack(new AdminInstructions(deployment).encode(actions, actor));
    Draft draft = drafts.get(0);
    Transaction transaction = Transaction.unsigned(draft.compile(preamble, blockhash));
    if (drafts.size() > 1 || transaction.bytes().length > Transaction.LARGEST) {
      throw ChainException.badInput(
          "These "
              + actions.size()
              + " wallets do not fit into the one transaction that is signed ahead of"
              + " time. Split them into smaller groups, each on a nonce of its own.");
    }
    return transaction.signedBy(draft.signers());
  }
}
