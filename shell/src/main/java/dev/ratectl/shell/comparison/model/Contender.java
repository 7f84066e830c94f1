package dev.ratectl.shell.comparison.model;

import dev.ratectl.rules.model.Algorithm;

/** One algorithm on one plane. The constants are the values of the JSON field {@code contender}. */
public enum Contender {
  WEB2_FIXED_WINDOW(false, Algorithm.FIXED_WINDOW),
  WEB2_SLIDING_WINDOW(false, Algorithm.SLIDING_WINDOW),
  WEB2_TOKEN_BUCKET(false, Algorithm.TOKEN_BUCKET),
  SOLANA_FIXED_WINDOW(true, Algorithm.FIXED_WINDOW),
  SOLANA_TOKEN_BUCKET(true, Algorithm.TOKEN_BUCKET);

  static final int COUNT = values().length;

  /** A pattern is the bit mask of the contenders that allowed a request. */
  static final int PATTERNS = 1 << COUNT;

  private final boolean onChain;
  private final Algorithm algorithm;
  private final String title;

  Contender(boolean onChain, Algorithm algorithm) {
    this.onChain = onChain;
    this.algorithm = algorithm;
    this.title = (onChain ? "Solana " : "Web2 ") + algorithmName();
  }

  public boolean isOnChain() {
    return onChain;
  }

  public Algorithm algorithm() {
    return algorithm;
  }

  /** Such as {@code fixed window}. */
  public String algorithmName() {
    return algorithm.toString().replace('_', ' ');
  }

  public String title() {
    return title;
  }

  /** This contender's bit in a pattern, and its position in an array of counters. */
  @SuppressWarnings("EnumOrdinal") // The index is never stored.
  int index() {
    return ordinal();
  }

  boolean allowedIn(int pattern) {
    return (pattern & (1 << index())) != 0;
  }
}
