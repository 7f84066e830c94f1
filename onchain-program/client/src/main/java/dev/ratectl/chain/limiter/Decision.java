package dev.ratectl.chain.limiter;

import dev.ratectl.chain.keys.Signature;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The limiter's answer to one request. */
public sealed interface Decision {
  /**
   * The request is counted.
   *
   * @param signature null when it was only simulated
   * @param fee in lamports
   * @param computeUnits those of consume_request alone
   */
  record Allowed(@Nullable Signature signature, long fee, long computeUnits, Duration latency)
      implements Decision {}

  /**
   * The request is refused, and nothing is counted.
   *
   * @param signature null when the simulation refused it, as is usual; then no fee was paid
   */
  record Denied(Denial reason, @Nullable Signature signature, Duration latency)
      implements Decision {}
}
