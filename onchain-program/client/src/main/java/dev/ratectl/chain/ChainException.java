package dev.ratectl.chain;

import org.jspecify.annotations.Nullable;

/** A chain operation did not succeed. The message names the cause and the next step. */
public class ChainException extends RuntimeException {
  /** What the caller may conclude. */
  public enum Kind {
    /** The input was wrong, and nothing was sent. */
    BAD_INPUT,
    /** It did not happen. The message says what did and did not change. */
    FAILED,
    /** It was sent and may yet take effect. The message says how to find out. */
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

  /** The same failure, with one more sentence. */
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
