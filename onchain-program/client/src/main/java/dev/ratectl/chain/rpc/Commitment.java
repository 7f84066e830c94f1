package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.PrintableText;
import java.util.Locale;

/** The level of confirmation that a block must reach before its contents are trusted. */
public enum Commitment {
  PROCESSED,
  CONFIRMED,
  FINALIZED;

  public static Commitment parse(String text) {
    for (Commitment commitment : values()) {
      if (commitment.name().equalsIgnoreCase(text)) {
        return commitment;
      }
    }
    throw ChainException.badInput(
        '"'
            + PrintableText.of(text, 40)
            + "\" is not a commitment. Use processed, confirmed or finalized.");
  }

  /**
   * Returns this commitment, but at least confirmed. A fork can undo a processed block, and the
   * history methods do not support that level.
   */
  public Commitment settled() {
    return this == PROCESSED ? CONFIRMED : this;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
