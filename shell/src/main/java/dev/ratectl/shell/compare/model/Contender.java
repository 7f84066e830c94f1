package dev.ratectl.shell.compare.model;

import dev.ratectl.rules.model.Algorithm;

/** An algorithm on a plane. */
public enum Contender {
  WEB2_FIXED_WINDOW(false, Algorithm.FIXED_WINDOW),
  WEB2_SLIDING_WINDOW(false, Algorithm.SLIDING_WINDOW),
  WEB2_TOKEN_BUCKET(false, Algorithm.TOKEN_BUCKET),
  SOLANA_FIXED_WINDOW(true, Algorithm.FIXED_WINDOW),
  SOLANA_TOKEN_BUCKET(true, Algorithm.TOKEN_BUCKET);

  private final boolean onChain;
  private final Algorithm algorithm;

  Contender(boolean onChain, Algorithm algorithm) {
    this.onChain = onChain;
    this.algorithm = algorithm;
  }

  public boolean isOnChain() {
    return onChain;
  }

  public Algorithm algorithm() {
    return algorithm;
  }

  public String plane() {
    return onChain ? "Solana" : "Web2";
  }

  /** Such as {@code fixed window}. */
  public String method() {
    return algorithm.toString().replace('_', ' ');
  }

  public String title() {
    return plane() + " " + method();
  }

  /** The answers to one request fit a small number, with this bit set if this one allowed it. */
  @SuppressWarnings("EnumOrdinal") // The bits are never stored.
  int bit() {
    return 1 << ordinal();
  }
}
