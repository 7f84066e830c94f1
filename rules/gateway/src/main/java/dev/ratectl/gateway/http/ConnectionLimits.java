package dev.ratectl.gateway.http;

import java.time.Duration;

/**
 * How much of a port its clients may occupy, and for how long.
 *
 * @param unfinishedRequests how many requests may be partly received at once. Each holds its
 *     buffers, but no thread
 * @param unreadResponses how many responses may wait for their clients to read them
 * @param transferTimeout how long a whole request may take to arrive, or a whole response to leave
 * @param idleTimeout how long a connection stays open between requests
 */
public record ConnectionLimits(
    int connections,
    int unfinishedRequests,
    int unreadResponses,
    Duration transferTimeout,
    Duration idleTimeout) {
  public static final int ACCEPT_BACKLOG = 1024;

  /** Left to itself, Linux takes megabytes of responses for each client that does not read. */
  public static final int SEND_BUFFER_BYTES = 64 * 1024;

  private static final Duration TRANSFER_TIMEOUT = Duration.ofSeconds(10);

  /**
   * The idle timeout is long because the proxy must be the side that closes an idle connection.
   * Otherwise a check could be sent just as the gateway closes it.
   */
  public static final ConnectionLimits CHECK_PORT =
      new ConnectionLimits(8192, 1024, 100, TRANSFER_TIMEOUT, Duration.ofMinutes(5));

  public static final ConnectionLimits ADMIN_PORT =
      new ConnectionLimits(2048, 512, 32, TRANSFER_TIMEOUT, Duration.ofSeconds(20));

  /** Both ports at their limits hold up to half of a heap of this size. */
  private static final long FULL_SIZE_HEAP_BYTES = 1L << 30;

  /** Returns these limits, lowered in proportion if the heap is too small for them. */
  public ConnectionLimits fittedTo(long heapBytes) {
    double share = Math.min(1, (double) heapBytes / FULL_SIZE_HEAP_BYTES);
    return new ConnectionLimits(
        (int) Math.ceil(connections * share),
        (int) Math.ceil(unfinishedRequests * share),
        unreadResponses,
        transferTimeout,
        idleTimeout);
  }
}
