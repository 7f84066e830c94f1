package dev.ratectl.rules;

import org.jspecify.annotations.Nullable;

/** An operation of the Web2 plane failed. The message names the cause and the next step. */
public class RulesException extends RuntimeException {
  /** What the caller can assume about the effects of the failed operation. */
  public enum Kind {
    /** The input was invalid, and nothing was sent to a store. */
    BAD_INPUT,
    /** The operation did not complete. The message says what did and did not change. */
    FAILED,
    /** The operation was sent and may still take effect. The message says how to find out. */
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

  /** Returns the same failure with one more sentence, which says what state it left behind. */
  public RulesException and(String outcome) {
    return new RulesException(kind(), code(), getMessage() + " " + outcome, this);
  }
}
