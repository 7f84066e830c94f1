package dev.ratectl.chain.keys;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.Printable;
import java.util.Optional;
import org.p2p.solanaj.utils.Base58;

/** Strict base58 in front of solanaj's codec, which takes values of any length. */
final class Base58Text {
  private static final String ALPHABET =
      "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

  /** Longer than any address, so that a secret key typed in its place is not repeated. */
  private static final int LONGEST_QUOTE = 50;

  private Base58Text() {}

  /** The bytes, if the text is base58 for exactly {@code size} of them. */
  static Optional<byte[]> decode(String text, int size) {
    if (text.isEmpty() || text.length() > 2 * size || firstForeign(text) >= 0) {
      return Optional.empty();
    }
    byte[] bytes = Base58.decode(text);
    return bytes.length == size ? Optional.of(bytes) : Optional.empty();
  }

  static byte[] parse(String text, int size, String what) {
    Optional<byte[]> bytes = decode(text, size);
    if (bytes.isPresent()) {
      return bytes.get();
    }
    String subject =
        text.length() > LONGEST_QUOTE
            ? "A value of " + text.length() + " characters"
            : '"' + Printable.of(text, LONGEST_QUOTE) + '"';
    int foreign = firstForeign(text);
    String cause =
        foreign >= 0
            ? "character " + (foreign + 1) + " is not base58, which has no 0, O, I or l"
            : "it must be " + size + " bytes in base58. Check that all of it was copied";
    throw ChainException.badInput(subject + " is not " + what + ": " + cause + ".");
  }

  private static int firstForeign(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (ALPHABET.indexOf(text.charAt(i)) < 0) {
        return i;
      }
    }
    return -1;
  }
}
