package dev.ratectl.chain.rpc;

import java.time.Duration;

/** One node did not answer one request. Another node, or a later try, may. */
public final class NodeFault extends RuntimeException {
  /** What is worth trying next. */
  enum Kind {
    /** No connection was made. Tried a few times only: a wrong URL should fail soon. */
    UNREACHABLE,
    /** Busy, behind, silent or garbled. Tried until the time is up. */
    PASSING,
    /** The node will not do this, however often it is asked. */
    REFUSED,
    /** The node serves another cluster. It is never used. */
    WRONG_CLUSTER
  }

  private final Kind kind;
  private final Duration retryAfter;

  NodeFault(Kind kind, String message, Duration retryAfter) {
    super(message);
    this.kind = kind;
    this.retryAfter = retryAfter;
  }

  NodeFault(Kind kind, String message) {
    this(kind, message, Duration.ZERO);
  }

  /** An answer that is of no use yet, such as no record of a transaction just confirmed. */
  public static NodeFault passing(String message) {
    return new NodeFault(Kind.PASSING, message);
  }

  /** False only when the node certainly did not act on the request. */
  public boolean mayHaveActed() {
    return kind == Kind.PASSING;
  }

  Kind kind() {
    return kind;
  }

  Duration retryAfter() {
    return retryAfter;
  }
}
