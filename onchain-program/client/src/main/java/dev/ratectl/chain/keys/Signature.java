package dev.ratectl.chain.keys;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.utils.Base58;
import org.p2p.solanaj.utils.TweetNaclFast;

/**
 * An Ed25519 signature. A transaction's first signature is also its id. The string form is base58.
 */
public final class Signature {
  public static final int SIZE = 64;

  /** The placeholder for a signer who has not signed yet. */
  public static final Signature ABSENT = new Signature(new byte[SIZE]);

  private final byte[] bytes;

  private Signature(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Signature parse(String text) {
    return new Signature(Base58Text.parse(text, SIZE, "a signature"));
  }

  public static Signature of(byte[] bytes) {
    if (bytes.length != SIZE) {
      throw new IllegalArgumentException("A signature has 64 bytes, not " + bytes.length);
    }
    return new Signature(bytes.clone());
  }

  public boolean verifies(byte[] message, Address signer) {
    return new TweetNaclFast.Signature(signer.bytes(), null).detached_verify(message, bytes);
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Signature that && Arrays.equals(bytes, that.bytes);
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
