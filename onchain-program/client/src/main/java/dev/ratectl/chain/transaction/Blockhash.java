package dev.ratectl.chain.transaction;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import org.jspecify.annotations.Nullable;

/** The value that limits a message's lifetime: a recent blockhash, or a durable nonce's value. */
public final class Blockhash {
  /** A placeholder for a message that is only measured, or whose blockhash someone else sets. */
  public static final Blockhash NONE = new Blockhash(Address.ZERO);

  // A hash has the same format as an address: 32 bytes in base58.
  private final Address value;

  private Blockhash(Address value) {
    this.value = value;
  }

  public static Blockhash parse(String text) {
    return Address.tryParse(text)
        .map(Blockhash::new)
        .orElseThrow(
            () ->
                ChainException.badInput("That is not a blockhash: it must be 32 bytes in base58."));
  }

  public static Blockhash of(byte[] bytes) {
    return new Blockhash(Address.of(bytes));
  }

  byte[] bytes() {
    return value.bytes();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Blockhash that && value.equals(that.value);
  }

  @Override
  public int hashCode() {
    return value.hashCode();
  }

  @Override
  public String toString() {
    return value.toString();
  }
}
