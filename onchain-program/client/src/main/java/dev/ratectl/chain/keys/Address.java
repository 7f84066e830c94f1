package dev.ratectl.chain.keys;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.core.PublicKey;
import org.p2p.solanaj.utils.Base58;

/** The 32 bytes that identify an account, a wallet or a program. Its string form is base58. */
public final class Address implements Signer, Comparable<Address> {
  public static final int SIZE = 32;

  /** The System program's address. The limiter also stores it for a role that nobody holds. */
  public static final Address ZERO = new Address(new byte[SIZE]);

  private final byte[] bytes;

  private Address(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Address parse(String text) {
    return new Address(Base58Text.parse(text, SIZE, "a Solana address"));
  }

  public static Optional<Address> tryParse(String text) {
    return Base58Text.decode(text, SIZE).map(Address::new);
  }

  public static Address of(byte[] bytes) {
    if (bytes.length != SIZE) {
      throw new IllegalArgumentException("An address has 32 bytes, not " + bytes.length);
    }
    return new Address(bytes.clone());
  }

  /** The program-derived address of these seeds under this program. */
  public Address derive(byte[]... seeds) {
    var found = PublicKey.findProgramAddress(List.of(seeds), new PublicKey(bytes));
    return of(found.getAddress().toByteArray());
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public Address address() {
    return this;
  }

  /** Orders addresses by their base58 text. */
  @Override
  public int compareTo(Address other) {
    return toString().compareTo(other.toString());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Address that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return Base58.encode(bytes);
  }
}
