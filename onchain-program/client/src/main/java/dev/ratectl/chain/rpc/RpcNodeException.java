package dev.ratectl.chain.rpc;

import java.time.Duration;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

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
    /** The node has not reached the slot that was asked for. It is retried like a transient one. */
    BEHIND,
    /** The node rejects this request, so it is not retried. */
    REFUSED,
    /** The reply is of no use, and a retry would get the same. The node may have acted. */
    UNUSABLE_REPLY,
    /** Like {@link #UNUSABLE_REPLY}, but the reply to a shorter list may fit. */
    OVERSIZED_REPLY,
    /** The node serves another cluster. It is never used. */
    WRONG_CLUSTER
  }

  private final Kind kind;
  private final Duration retryAfter;
  private final @Nullable String listCap;
  private boolean unexplained;
  private @Nullable String advice;

  RpcNodeException(Kind kind, String message, Duration retryAfter, @Nullable String listCap) {
    super(message);
    this.kind = kind;
    this.retryAfter = retryAfter;
    this.listCap = listCap;
  }

  RpcNodeException(Kind kind, String message) {
    this(kind, message, Duration.ZERO, null);
  }

  /**
   * Returns a retryable failure, such as a missing record of a transaction that was just confirmed.
   */
  public static RpcNodeException retryable(String message) {
    return new RpcNodeException(Kind.TRANSIENT, message);
  }

  /** Marks an error reply that names no cause that is known here. */
  RpcNodeException unexplained() {
    unexplained = true;
    return this;
  }

  boolean isUnexplained() {
    return unexplained;
  }

  /** Sets the next step, for a failure that another node or a longer timeout would not cure. */
  RpcNodeException withAdvice(String sentence) {
    advice = sentence;
    return this;
  }

  @Nullable String advice() {
    return advice;
  }

  /** False only when the node certainly did not act on the request. */
  public boolean mayHaveActed() {
    return kind == Kind.TRANSIENT
        || kind == Kind.BEHIND
        || kind == Kind.UNUSABLE_REPLY
        || kind == Kind.OVERSIZED_REPLY;
  }

  boolean isPermanent() {
    return kind != Kind.TRANSIENT && kind != Kind.BEHIND && kind != Kind.UNREACHABLE;
  }

  /** The node's own words, which may be empty, if it seems to have refused a list as too long. */
  @Nullable String listCap() {
    return listCap;
  }

  Kind kind() {
    return kind;
  }

  Duration retryAfter() {
    return retryAfter;
  }
}
