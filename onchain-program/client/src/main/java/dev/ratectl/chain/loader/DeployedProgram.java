package dev.ratectl.chain.loader;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.UpgradeableLoader.AccountType;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * A program as it is stored on the cluster.
 *
 * @param authority the key that can replace its code; empty if the program is final
 * @param slot when it was last deployed, upgraded or extended
 * @param lamports the rent that its ProgramData account holds
 * @param image its code, padded to the account's capacity
 */
public record DeployedProgram(
    Address id, Optional<Address> authority, long slot, long lamports, ProgramImage image) {

  /** Where the loader keeps a program's code and upgrade authority. */
  public static Address dataAddress(Address id) {
    return UpgradeableLoader.ID.derive(id.bytes());
  }

  public Address dataAddress() {
    return dataAddress(id);
  }

  /**
   * Reads the program, or returns empty if the address is unused.
   *
   * @throws ChainException if something other than an upgradeable program is there
   */
  public static Optional<DeployedProgram> read(Rpc rpc, Address id) {
    List<Optional<Account>> accounts = rpc.reads().accounts(List.of(id, dataAddress(id)));
    return accounts
        .get(0)
        .filter(account -> !holdsOnlyLamports(account))
        .map(account -> of(account, accounts.get(1)));
  }

  /** Like {@link #read}, but also throws if the address is unused. */
  public static DeployedProgram require(Rpc rpc, Address id) {
    return read(rpc, id)
        .orElseThrow(
            () ->
                ChainException.failed(
                    "not_deployed",
                    "No program is deployed at "
                        + id
                        + " on this cluster. Check the program id and --url, or run `program deploy`."));
  }

  /** Returns whether the account holds nothing but lamports, which anyone can send. */
  private static boolean holdsOnlyLamports(Account account) {
    return account.owner().equals(NativeInstructions.SYSTEM) && account.data().length == 0;
  }

  /**
   * Throws unless this key is the program's upgrade authority. {@code vaultCommand} is what a
   * multisig runs instead.
   */
  void requireAuthority(Address key, String vaultCommand) {
    Address holder = requireUpgradeable();
    if (!holder.equals(key)) {
      throw ChainException.failed(
          "not_upgrade_authority",
          key
              + " is not the upgrade authority of "
              + id
              + ". Sign with "
              + holder
              + ". If that is a Squads vault, use `"
              + vaultCommand
              + " --multisig MULTISIG`. Nothing changed.");
    }
  }

  /** Returns the upgrade authority, or throws if the program is final. */
  @ApiStatus.Internal
  public Address requireUpgradeable() {
    return authority.orElseThrow(
        () ->
            ChainException.failed(
                "program_final",
                id
                    + " is final: it has no upgrade authority and can never change. Deploy to a new address."));
  }

  private static DeployedProgram of(Account program, Optional<Account> data) {
    Address id = program.address();
    if (AccountType.PROGRAM.open(program).isEmpty()) {
      throw ChainException.failed(
          "not_a_program",
          id
              + " is not an upgradeable program: it belongs to "
              + program.owner()
              + ". Check the program id.");
    }
    ByteReader reader =
        data.flatMap(AccountType.PROGRAM_DATA::open)
            .orElseThrow(
                () ->
                    ChainException.failed(
                        "program_closed",
                        "The program "
                            + id
                            + " was closed, and its address cannot be used again. Deploy to a new one."));
    long slot = reader.u64();
    Optional<Address> authority = UpgradeableLoader.readAuthority(reader);
    var image = new ProgramImage(reader.bytes(reader.remaining()));
    return new DeployedProgram(id, authority, slot, data.orElseThrow().lamports(), image);
  }
}
