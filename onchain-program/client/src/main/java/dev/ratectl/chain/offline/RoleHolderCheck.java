package dev.ratectl.chain.offline;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.p2p.solanaj.utils.TweetNaclFast;

/**
 * Checks that an address can sign, before it is given a role. The new holder does not sign the
 * change, and an upgrade authority that cannot sign locks the program permanently.
 *
 * @param limiters the ids of the limiter programs. They never sign for their own accounts
 * @param role in words, such as {@code the guardian}
 */
public record RoleHolderCheck(Set<Address> limiters, Address holder, String role) {
  /** Enough for an Anchor discriminator. A program's account can hold megabytes. */
  private static final int HEAD_BYTES = AnchorDiscriminators.DISCRIMINATOR_SIZE;

  /**
   * What the holder's account shows, if it is no reason to refuse.
   *
   * @param warning says why the holder may be unable to sign
   * @param isUnseen whether the address has neither a key nor an account. An empty vault looks like
   *     that, and so does a new multisig to a node that lags
   */
  public record Finding(Optional<String> warning, boolean isUnseen) {}

  public RoleHolderCheck {
    limiters = Set.copyOf(limiters);
  }

  /** Refuses what can be recognised without a node. */
  public void checkAddress() {
    if (holder.equals(Address.ZERO)) {
      throw refusal("the System program");
    }
    for (Address program : limiters) {
      var deployment = new Deployment(program);
      if (List.of(program, deployment.programData(), deployment.config(), deployment.adminLog())
          .contains(holder)) {
        throw limiterRefusal(program);
      }
    }
  }

  /** Refuses an address that is known to be this multisig's own. */
  public void checkIsNot(SquadsVault squads) {
    if (holder.equals(squads.multisig())) {
      throw multisigRefusal(squads);
    }
  }

  /** Refuses an account that can never sign. */
  public Finding checkAccount(Reads reads) {
    Account account = reads.head(holder, HEAD_BYTES).orElse(null);
    if (account == null) {
      return new Finding(Optional.empty(), TweetNaclFast.is_on_curve(holder.bytes()) == 0);
    }
    if (SquadsMultisig.read(account).isPresent()) {
      throw multisigRefusal(new SquadsVault(holder, 0));
    }
    if (account.owner().equals(SquadsMultisig.PROGRAM)) {
      throw refusal("an internal account of Squads");
    }
    if (limiters.contains(account.owner())) {
      throw limiterRefusal(account.owner());
    }
    return new Finding(warningAbout(account), false);
  }

  private Optional<String> warningAbout(Account account) {
    boolean ownedBySystem = account.owner().equals(NativeInstructions.SYSTEM);
    if (ownedBySystem && account.data().length == 0) {
      return Optional.empty();
    }
    String kind =
        account.executable()
            ? "a program"
            : ownedBySystem ? "a nonce account" : "an account of the program " + account.owner();
    return Optional.of(
        holder
            + " is not a wallet, but "
            + kind
            + ". Such an address usually cannot sign. Make sure that it can before you make it "
            + role
            + ".");
  }

  private ChainException multisigRefusal(SquadsVault squads) {
    return ChainException.badInput(
        holder
            + " is a Squads multisig's own address, which can never sign, so it cannot be "
            + role
            + ". Nothing was changed. Give the multisig's vault instead. Vault "
            + squads.vaultIndex()
            + " is "
            + squads.vault()
            + ".");
  }

  private ChainException limiterRefusal(Address program) {
    return refusal(
        holder.equals(program)
            ? "the limiter's own program"
            : "an account of the limiter " + program);
  }

  private ChainException refusal(String what) {
    return ChainException.badInput(
        holder
            + " is not a wallet, but "
            + what
            + ". It could never act as "
            + role
            + ". Nothing was changed. Give a wallet or a multisig's vault.");
  }
}
