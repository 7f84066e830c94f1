package dev.ratectl.chain.offline;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * Checks a vault against the cluster. A vault can be derived from any address, so a wrong one gives
 * a message that looks right and that nobody can execute.
 *
 * @hidden
 */
@ApiStatus.Internal
public record SquadsVaultCheck(SquadsVault squads) {
  private static final int VAULTS_PER_MULTISIG = 256;
  private static final String WHERE_TO_LOOK =
      " Give the multisig's own address, which the Squads app shows in its settings.";

  /** Returns a warning unless the multisig's address holds the account of a Squads multisig. */
  public Optional<String> checkMultisigAccount(Reads reads) {
    Address multisig = squads.multisig();
    Optional<Account> account = reads.head(multisig, AnchorDiscriminators.DISCRIMINATOR_SIZE);
    if (account.flatMap(SquadsMultisig::read).isPresent()) {
      return Optional.empty();
    }
    String found = account.map(SquadsVaultCheck::describe).orElse("has no account on this cluster");
    return Optional.of(
        multisig
            + " "
            + found
            + ", so it is not a Squads v4 multisig, and nobody can sign for "
            + squads.vault()
            + "."
            + WHERE_TO_LOOK);
  }

  private static String describe(Account account) {
    return account.owner().equals(NativeInstructions.SYSTEM)
        ? "is a wallet or a vault"
        : "is another kind of account, of the program " + account.owner();
  }

  /** Returns how to correct the options, if the holder of a role shows what the mistake was. */
  public Optional<String> suggestCorrection(Address holder) {
    if (holder.equals(squads.multisig())) {
      return Optional.of(
          "That is the address in --multisig, so it is a vault or a wallet." + WHERE_TO_LOOK);
    }
    for (int index = 0; index < VAULTS_PER_MULTISIG; index++) {
      if (new SquadsVault(squads.multisig(), index).vault().equals(holder)) {
        return Optional.of(
            "That is vault " + index + " of this multisig, so use --vault-index " + index + ".");
      }
    }
    return Optional.empty();
  }

  /** Throws unless the vault is the program's upgrade authority. */
  public void requireUpgradeAuthority(DeployedProgram program) {
    Address holder = program.requireUpgradeable();
    if (!holder.equals(squads.vault())) {
      throw ChainException.failed(
          "not_upgrade_authority",
          "The vault "
              + squads.vault()
              + " is not the upgrade authority of "
              + program.id()
              + ". The authority is "
              + holder
              + ". "
              + suggestCorrection(holder).orElse("Check --multisig, or sign with that key instead.")
              + " Nothing was changed.");
    }
  }
}
