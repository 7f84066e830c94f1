package dev.ratectl.chain.transaction;

import dev.ratectl.chain.keys.Address;

/** An account of an instruction, and whether it must sign or be writable. */
public record AccountMeta(Address address, boolean signs, boolean writes) {
  public static AccountMeta readOnly(Address address) {
    return new AccountMeta(address, false, false);
  }

  public static AccountMeta writable(Address address) {
    return new AccountMeta(address, false, true);
  }

  public static AccountMeta signer(Address address) {
    return new AccountMeta(address, true, false);
  }

  public static AccountMeta writableSigner(Address address) {
    return new AccountMeta(address, true, true);
  }
}
