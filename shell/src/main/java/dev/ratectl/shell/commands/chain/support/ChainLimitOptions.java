package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;

/** The options that give the rate-limiter's limits. */
public final class ChainLimitOptions {
  private static final ValueType<Long> COUNT = ValueType.number(1, Limits.MAX_REQUESTS);

  public static final Option<Long> MAX_REQUESTS =
      Option.of(
          "max-requests",
          "N",
          COUNT.rejectingRates("--window"),
          "Requests per window, for each wallet");
  public static final Option<Long> WINDOW =
      Option.of(
          "window",
          "DURATION",
          ValueType.window().map(ChainLimitOptions::seconds),
          "From 1s to 366d");
  public static final Option<Long> BURST =
      Option.of("burst", "N", COUNT, "A token bucket's size; in a fixed window, a second limit");
  public static final Option<Mode> MODE =
      Option.of("mode", "MODE", ValueType.choice(Mode.class), "fixed_window or token_bucket");

  private ChainLimitOptions() {}

  /** The limits of a new limiter. By default it has a fixed window, with no separate burst. */
  public static Limits initialLimits(Invocation call) {
    long maxRequests = call.get(MAX_REQUESTS);
    return new Limits(
        maxRequests,
        call.get(WINDOW),
        call.find(BURST).orElse(maxRequests),
        call.find(MODE).orElse(Mode.FIXED_WINDOW));
  }

  private static long seconds(Duration window) {
    if (window.toNanosPart() != 0 || window.toSeconds() > Limits.MAX_WINDOW_SECONDS) {
      throw new IllegalArgumentException("A window is a whole number of seconds, from 1s to 366d.");
    }
    return window.toSeconds();
  }
}
