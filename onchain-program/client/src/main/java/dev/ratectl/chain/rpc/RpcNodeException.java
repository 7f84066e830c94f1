package dev.ratectl.chain.rpc;

import java.time.Duration;
import org.jetbrains.annotations.ApiStatus;

/**
 * One request to one node failed. Another node, or a retry, may succeed.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class RpcNodeException extends RuntimeException {
  /** The kind of failure, which decides whether the request is retried. */
  enum Kind {
    /**
     * No connection was made. It is retried only a few times, so that a wrong URL fails quickly.
     */
    UNREACHABLE,
    /**
     * The node is busy, lagging or silent, or its response is malformed. It is retried until the
     * timeout.
     */
    TRANSIENT,
    /** The node rejects this request, so it is not retried. */
    REFUSED,
    /** The node serves another cluster. It is never used. */
    WRONG_CLUSTER
  }

  private final Kind kind;
  private final Duration retryAfter;

  RpcNodeException(Kind kind, String message, Duration retryAfter) {
    super(message);
    this.kind = kind;
    this.retryAfter = retryAfter;
  }

  RpcNodeException(Kind kind, String message) {
    this(kind, message, Duration.ZERO);
  }

  /**
   * Returns a retryable failure, such as a missing record of a transaction that was just confirmed.
   */
  public static RpcNodeException retryable(String message) {
    return new RpcNodeException(Kind.TRANSIENT, message);
  }

  /** False only when the node certainly did not act on the request. */
  public boolean mayHaveActed() {
    return kind == Kind.TRANSIENT;
  }

  Kind kind() {
    return kind;
  }

  Duration retryAfter() {
    return retryAfter;
  }
}
