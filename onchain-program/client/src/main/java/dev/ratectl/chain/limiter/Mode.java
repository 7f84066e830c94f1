package dev.ratectl.chain.limiter;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.PrintableText;
import java.util.Locale;

/** How requests are counted. The constants are in the order of their on-chain byte values. */
public enum Mode {
  FIXED_WINDOW,
  TOKEN_BUCKET;

  public static Mode parse(String text) {
    for (Mode mode : values()) {
      if (mode.name().equalsIgnoreCase(text.replace('-', '_'))) {
        return mode;
      }
    }
    throw ChainException.badInput(
        '"' + PrintableText.of(text, 40) + "\" is not a mode. Use fixed_window or token_bucket.");
  }

  public static Mode ofByte(int value) {
    return switch (value) {
      case 0 -> FIXED_WINDOW;
      case 1 -> TOKEN_BUCKET;
      default -> throw new IllegalArgumentException("mode " + value + " is unknown");
    };
  }

  public int toByte() {
    return this == FIXED_WINDOW ? 0 : 1;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
