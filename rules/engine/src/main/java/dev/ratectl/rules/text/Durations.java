package dev.ratectl.rules.text;

import dev.ratectl.rules.RulesException;
import java.time.Duration;
import java.util.Locale;

/** Reads and prints durations such as {@code 90}, {@code 250ms}, {@code 1h30m} and {@code 1d}. */
public final class Durations {
  private static final String[] UNITS = {"d", "h", "m", "s", "ms"};
  private static final long[] MILLIS = {86_400_000, 3_600_000, 60_000, 1000, 1};
  private static final long MAX_MILLIS = 36_600 * MILLIS[0];

  private Durations() {}

  /**
   * Parses whole numbers with units, largest unit first. A bare number means seconds. Zero is
   * valid; a negative duration, or one above 100 years, is not.
   */
  public static Duration parse(String text) {
    String input = text.strip().toLowerCase(Locale.ROOT);
    long total = 0;
    int previous = -1;
    int at = 0;
    do {
      int digits = skip(input, at, '0', '9');
      int unitStart = skip(input, digits, ' ', ' ');
      int unitEnd = skip(input, unitStart, 'a', 'z');
      boolean bare = at == 0 && digits == input.length();
      int unit = unit(bare ? "s" : input.substring(unitStart, unitEnd));
      if (digits == at || unit <= previous) {
        throw RulesException.badInput(
            QuotedText.of(text)
                + " is not a duration. Write whole numbers with units, such as 90s, 5m, 1h30m or"
                + " 1d.");
      }
      long count = digits - at > 18 ? Long.MAX_VALUE : Long.parseLong(input, at, digits, 10);
      if (count > (MAX_MILLIS - total) / MILLIS[unit]) {
        throw RulesException.badInput(
            QuotedText.of(text) + " is more than 100 years. Give a shorter duration.");
      }
      total += count * MILLIS[unit];
      previous = unit;
      at = skip(input, unitEnd, ' ', ' ');
    } while (at < input.length());
    return Duration.ofMillis(total);
  }

  /** Prints to the millisecond, in a form that {@link #parse} reads: 5400 s is {@code 1h30m}. */
  public static String format(Duration duration) {
    long rest = duration.toMillis();
    if (rest <= 0) {
      return "0s";
    }
    StringBuilder text = new StringBuilder();
    for (int unit = 0; unit < UNITS.length; unit++) {
      if (rest >= MILLIS[unit]) {
        text.append(rest / MILLIS[unit]).append(UNITS[unit]);
        rest %= MILLIS[unit];
      }
    }
    return text.toString();
  }

  private static int unit(String name) {
    return switch (name) {
      case "d", "day", "days" -> 0;
      case "h", "hr", "hour", "hours" -> 1;
      case "m", "min", "mins", "minute", "minutes" -> 2;
      case "s", "sec", "secs", "second", "seconds" -> 3;
      case "ms" -> 4;
      default -> -1;
    };
  }

  private static int skip(String text, int from, char lowest, char highest) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= lowest && text.charAt(at) <= highest) {
      at++;
    }
    return at;
  }
}
