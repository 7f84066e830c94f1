package dev.ratectl.chain.admin;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.SecondsFormat;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import java.util.ArrayList;
import java.util.Objects;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * New values for some of the limits. A null keeps the value that the limit has when the change is
 * executed.
 */
public record LimitChange(
    @Nullable Long maxRequests,
    @Nullable Long windowSeconds,
    @Nullable Long burstLimit,
    @Nullable Mode mode) {
  /** Rejects values that the program would reject, and a change with no values. */
  void check() {
    if (maxRequests == null && windowSeconds == null && burstLimit == null && mode == null) {
      throw ChainException.badInput(
          "There is nothing to set. Give at least one of --max-requests, --window,"
              + " --burst and --mode.");
    }
    checkRange(maxRequests, Limits.MAX_REQUESTS, "Max requests must be from 1 to 1,000,000,000");
    checkRange(
        windowSeconds, Limits.MAX_WINDOW_SECONDS, "The window must be from 1 second to 366 days");
    checkRange(burstLimit, Limits.MAX_REQUESTS, "The burst limit must be from 1 to 1,000,000,000");
  }

  private static void checkRange(@Nullable Long value, long max, String rule) {
    if (value != null && (value < 1 || value > max)) {
      throw ChainException.badInput(rule + ", not " + value + ".");
    }
  }

  /**
   * Returns the change that sets all four limits.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public static LimitChange to(Limits limits) {
    return new LimitChange(
        limits.maxRequests(), limits.windowSeconds(), limits.burstLimit(), limits.mode());
  }

  /** Returns the change that sets the same limits back to their old values. */
  LimitChange backTo(Limits old) {
    return new LimitChange(
        maxRequests == null ? null : old.maxRequests(),
        windowSeconds == null ? null : old.windowSeconds(),
        burstLimit == null ? null : old.burstLimit(),
        mode == null ? null : old.mode());
  }

  Limits applyTo(Limits old) {
    return new Limits(
        Objects.requireNonNullElse(maxRequests, old.maxRequests()),
        Objects.requireNonNullElse(windowSeconds, old.windowSeconds()),
        Objects.requireNonNullElse(burstLimit, old.burstLimit()),
        Objects.requireNonNullElse(mode, old.mode()));
  }

  /** Such as {@code max requests 5, window 1m}. */
  @Override
  public String toString() {
    var parts = new ArrayList<String>();
    if (maxRequests != null) {
      parts.add("max requests " + maxRequests);
    }
    if (windowSeconds != null) {
      parts.add("window " + SecondsFormat.format(windowSeconds));
    }
    if (burstLimit != null) {
      parts.add("burst " + burstLimit);
    }
    if (mode != null) {
      parts.add("mode " + mode);
    }
    return String.join(", ", parts);
  }
}
