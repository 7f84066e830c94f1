package dev.ratectl.chain;

import org.jspecify.annotations.Nullable;

/** A chain operation did not succeed. The message names the cause and the next step. */
public class ChainException extends RuntimeException {
  /** What the caller can conclude about the operation. */
  public enum Kind {
    /** The input was wrong, and nothing was sent. */
    BAD_INPUT,
    /** The operation did not succeed. The message says what did and did not change. */
    FAILED,
    /** The transaction was sent and may still take effect. The message says how to find out. */
    UNKNOWN
  }

  private final Kind kind;
  private final String code;

  public ChainException(Kind kind, String code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
    this.code = code;
  }

  public static ChainException badInput(String message) {
    return new ChainException(Kind.BAD_INPUT, "bad_input", message, null);
  }

  public static ChainException failed(String code, String message) {
    return new ChainException(Kind.FAILED, code, message, null);
  }

  /** Returns the same failure with a sentence appended to its message. */
  public ChainException followedBy(String sentence) {
    return new ChainException(kind, code, getMessage() + " " + sentence, this);
  }

  public Kind kind() {
    return kind;
  }

  /** A stable name for the cause, such as {@code unreachable}. */
  public String code() {
    return code;
  }
}
