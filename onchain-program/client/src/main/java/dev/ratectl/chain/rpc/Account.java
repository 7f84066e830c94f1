package dev.ratectl.chain.rpc;

import dev.ratectl.chain.keys.Address;
import java.util.Optional;

/** An account as a node returns it. */
@SuppressWarnings("ArrayRecordComponent") // The data can be megabytes, and is never compared.
public record Account(
    Address address, Address owner, long lamports, boolean executable, byte[] data) {
  /**
   * Reads a node's base64 form, where null stands for an account that does not exist.
   *
   * @deprecated It takes an internal type. Use {@link Reads#account}.
   */
  @Deprecated(since = "1.1.0")
  @SuppressWarnings("InlineMeSuggester") // Its body is no replacement for applications.
  public static Optional<Account> read(Address address, Json json) {
    return json.account(address);
  }
}
