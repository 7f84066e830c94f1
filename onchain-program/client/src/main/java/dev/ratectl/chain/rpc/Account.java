package dev.ratectl.chain.rpc;

import dev.ratectl.chain.keys.Address;
import java.util.Optional;

/** An account as a node returns it. */
@SuppressWarnings("ArrayRecordComponent") // The data can be megabytes, and is never compared.
public record Account(
    Address address, Address owner, long lamports, boolean executable, byte[] data) {
  /** Reads a node's base64 form, where null stands for an account that does not exist. */
  public static Optional<Account> read(Address address, Json json) {
    if (json.isNull()) {
      return Optional.empty();
    }
    return Optional.of(
        new Account(
            address,
            json.get("owner").address(),
            json.get("lamports").number(),
            json.get("executable").bool(),
            json.get("data").base64()));
  }
}
