package dev.ratectl.chain.rpc;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.Printable;
import java.util.Locale;

/** How settled a block must be before what it holds is believed. */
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
            + Printable.of(text, 40)
            + "\" is not a commitment. Use processed, confirmed or finalized.");
  }

  /** This, or confirmed in place of processed, which a fork can undo and history does not serve. */
  public Commitment settled() {
    return this == PROCESSED ? CONFIRMED : this;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
