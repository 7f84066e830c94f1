package dev.ratectl.chain.send;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;

/**
 * A durable nonce account. A transaction that is signed with its value stays valid until the value
 * changes, and executing the transaction changes it.
 *
 * @hidden
 */
@ApiStatus.Internal
public record NonceAccount(Address address, Address authority, Blockhash value) {
  public static final int SIZE = 80;

  private static final int INITIALIZED = 1;

  public static Optional<NonceAccount> read(Account account) {
    if (!account.owner().equals(NativeInstructions.SYSTEM) || account.data().length != SIZE) {
      return Optional.empty();
    }
    var in = new ByteReader(account.data());
    in.u32(); // Skip the version.
    return in.u32() == INITIALIZED
        ? Optional.of(
            new NonceAccount(account.address(), in.address(), Blockhash.of(in.bytes(Address.SIZE))))
        : Optional.empty();
  }

  public static NonceAccount fetch(Rpc rpc, Address address) {
    return rpc.reads()
        .account(address)
        .flatMap(NonceAccount::read)
        .orElseThrow(
            () ->
                ChainException.failed(
                    "no_nonce",
                    address
                        + " is not a nonce account on this cluster. Create one with `chain nonce create`."));
  }
}
