package dev.ratectl.chain.limiter;

import dev.ratectl.chain.SecondsFormat;

/** The limits that apply to every client. */
public record Limits(long maxRequests, long windowSeconds, long burstLimit, Mode mode) {
  public static final long MAX_REQUESTS = 1_000_000_000;

  /**
   * The earlier name of a constant.
   *
   * @deprecated Use {@link #MAX_REQUESTS}.
   */
  @Deprecated(since = "1.1.0")
  public static final long MOST_REQUESTS = MAX_REQUESTS;

  public static final long MAX_WINDOW_SECONDS = 366L * 24 * 60 * 60;

  /**
   * The earlier name of a constant.
   *
   * @deprecated Use {@link #MAX_WINDOW_SECONDS}.
   */
  @Deprecated(since = "1.1.0")
  public static final long LONGEST_WINDOW = MAX_WINDOW_SECONDS;

  /**
   * Returns how many requests an idle client can make at once. In a fixed window, that is the lower
   * of the two limits.
   */
  public long capacity() {
    return mode == Mode.FIXED_WINDOW ? Math.min(maxRequests, burstLimit) : burstLimit;
  }

  /** The limit in effect, such as {@code 5 requests per 1m}. */
  public String inEffect() {
    long rate = mode == Mode.FIXED_WINDOW ? capacity() : maxRequests;
    String text =
        rate
            + (rate == 1 ? " request per " : " requests per ")
            + SecondsFormat.format(windowSeconds);
    if (mode == Mode.TOKEN_BUCKET) {
      return text + ", in bursts of up to " + burstLimit;
    }
    return burstLimit < maxRequests
        ? text + ": in a fixed window the burst limit caps the " + maxRequests + " max requests"
        : text;
  }
}
