package dev.ratectl.chain;

/** Formats durations, which the chain counts in whole seconds. */
public final class Seconds {
  private static final String UNITS = "dhms";
  private static final long[] SIZES = {86_400, 3_600, 60, 1};

  private Seconds() {}

  /** Formats a duration in the command-line syntax: 5400 becomes {@code 1h30m}. */
  public static String format(long seconds) {
    if (seconds <= 0) {
      return seconds + "s";
    }
    var text = new StringBuilder();
    long rest = seconds;
    for (int unit = 0; unit < SIZES.length; unit++) {
      if (rest >= SIZES[unit]) {
        text.append(rest / SIZES[unit]).append(UNITS.charAt(unit));
        rest %= SIZES[unit];
      }
    }
    return text.toString();
  }
}
