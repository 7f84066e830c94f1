package dev.ratectl.chain.keys;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.PrintableText;
import java.util.Optional;
import org.p2p.solanaj.utils.Base58;

/** Validates base58 text before it reaches solanaj's codec, which accepts values of any length. */
final class Base58Text {
  private static final String ALPHABET =
      "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

  /**
   * Long enough for any address, but too short for a secret key, so that a secret typed by mistake
   * is never echoed.
   */
  private static final int MAX_QUOTED_LENGTH = 50;

  private Base58Text() {}

  /** Returns the bytes, if the text is valid base58 for exactly {@code size} bytes. */
  static Optional<byte[]> decode(String text, int size) {
    if (text.isEmpty() || text.length() > 2 * size || indexOfInvalidCharacter(text) >= 0) {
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
        text.length() > MAX_QUOTED_LENGTH
            ? "A value of " + text.length() + " characters"
            : '"' + PrintableText.of(text, MAX_QUOTED_LENGTH) + '"';
    int invalidIndex = indexOfInvalidCharacter(text);
    String cause =
        invalidIndex >= 0
            ? "character " + (invalidIndex + 1) + " is not base58, which has no 0, O, I or l"
            : "it must be " + size + " bytes in base58. Check that all of it was copied";
    throw ChainException.badInput(subject + " is not " + what + ": " + cause + ".");
  }

  private static int indexOfInvalidCharacter(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (ALPHABET.indexOf(text.charAt(i)) < 0) {
        return i;
      }
    }
    return -1;
  }
}
