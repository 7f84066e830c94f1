package dev.ratectl.chain.limiter;

import dev.ratectl.chain.keys.Signature;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The limiter's answer to one request. */
public sealed interface Decision {
  /**
   * The request is allowed and counted.
   *
   * @param signature null if the request was only simulated
   * @param fee in lamports
   * @param computeUnits the units used by the limiter's instruction alone
   */
  record Allowed(@Nullable Signature signature, long fee, long computeUnits, Duration latency)
      implements Decision {}

  /**
   * The request is denied, and nothing is counted.
   *
   * @param signature null if the simulation denied the request, which is the usual case. No fee was
   *     paid then
   */
  record Denied(Denial reason, @Nullable Signature signature, Duration latency)
      implements Decision {}
}
