package dev.ratectl.rules;

import org.jspecify.annotations.Nullable;

/** A Web2 operation did not succeed. The message names the cause and the next step. */
public class RulesException extends RuntimeException {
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

  public RulesException(Kind kind, String code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
    this.code = code;
  }

  public static RulesException badInput(String message) {
    return new RulesException(Kind.BAD_INPUT, "bad_input", message, null);
  }

  public static RulesException failed(String code, String message) {
    return new RulesException(Kind.FAILED, code, message, null);
  }

  public Kind kind() {
    return kind;
  }

  /** A stable name for the cause, such as {@code unreachable}. */
  public String code() {
    return code;
  }

  /** The same failure with one more sentence, which says what it left behind. */
  public RulesException and(String outcome) {
    return new RulesException(kind(), code(), getMessage() + " " + outcome, this);
  }
}
