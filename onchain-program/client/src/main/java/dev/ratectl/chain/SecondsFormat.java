package dev.ratectl.chain;

import org.jetbrains.annotations.ApiStatus;

/**
 * Formats durations, which the chain counts in whole seconds.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class SecondsFormat {
  private static final String UNITS = "dhms";
  private static final long[] UNIT_SECONDS = {86_400, 3_600, 60, 1};

  private SecondsFormat() {}

  /** Formats a duration in the command-line syntax: 5400 becomes {@code 1h30m}. */
  public static String format(long seconds) {
    if (seconds <= 0) {
      return seconds + "s";
    }
    var text = new StringBuilder();
    long rest = seconds;
    for (int unit = 0; unit < UNIT_SECONDS.length; unit++) {
      if (rest >= UNIT_SECONDS[unit]) {
        text.append(rest / UNIT_SECONDS[unit]).append(UNITS.charAt(unit));
        rest %= UNIT_SECONDS[unit];
      }
    }
    return text.toString();
  }
}
