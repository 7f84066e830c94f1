package dev.ratectl.chain.rpc;

import java.time.Duration;

/**
 * Timeouts and intervals for RPC requests. {@link #DEFAULT} suits slots of 400 ms.
 *
 * @param call how long one request may go without receiving data
 * @param hedge how long to wait for one node before also asking the next
 * @param poll the maximum interval between two status checks of a sent transaction
 * @param resend the interval between two sends of the same transaction
 * @param backOff the first delay after a failure; it doubles, up to sixteen times this value
 */
public record Pacing(
    Duration call, Duration hedge, Duration poll, Duration resend, Duration backOff) {
  public static final Pacing DEFAULT =
      new Pacing(
          Duration.ofSeconds(8),
          Duration.ofSeconds(1),
          Duration.ofMillis(400),
          Duration.ofSeconds(2),
          Duration.ofMillis(200));
}
