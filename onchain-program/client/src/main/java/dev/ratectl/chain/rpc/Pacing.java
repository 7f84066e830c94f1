package dev.ratectl.chain.rpc;

import java.time.Duration;

/**
 * How long things are waited for. {@link #DEFAULT} suits slots of 400 ms.
 *
 * @param call how long one request may stay silent
 * @param hedge how long a node has to itself before the next is asked as well
 * @param poll the longest wait between two looks at a sent transaction
 * @param resend the wait between two sends of the same bytes
 * @param backOff the first wait after a fault; it doubles, up to sixteen times this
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
