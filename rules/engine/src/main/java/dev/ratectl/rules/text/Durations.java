package dev.ratectl.rules.text;

import dev.ratectl.rules.RulesException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jetbrains.annotations.ApiStatus;

/** Reads and prints durations such as {@code 90}, {@code 250ms}, {@code 1h30m} and {@code 1d}. */
public final class Durations {
  private static final String[] UNITS = {"w", "d", "h", "m", "s", "ms"};
  private static final long[] MILLIS = {604_800_000, 86_400_000, 3_600_000, 60_000, 1000, 1};
  private static final int DAYS = 1;
  private static final long MAX_MILLIS = 36_600 * MILLIS[DAYS];

  /** Compiled on first use, because most commands meet only plain durations. */
  private static final class Syntax {
    static final Pattern ISO_8601 = Pattern.compile("p((?:[0-9]+[wd])*+)(?:t((?:[0-9]+[hms])++))?");
    static final Pattern MONTHS =
        Pattern.compile("p([0-9]{1,4})m|([0-9]{1,4})? *(?:mo|mos|mon|months?|monthly)");
    static final Pattern YEARS =
        Pattern.compile("p([0-9]{1,2})y|([0-9]{1,2})? *(?:y|yrs?|years?|yearly)");
    static final Pattern ONE_UNIT = Pattern.compile("(?i)second|minute|hour|day|week");
    static final Pattern CAPITAL_M = Pattern.compile("0*([1-9][0-9]{0,8})? *M");
  }

  private Durations() {}

  /**
   * Parses whole numbers with units, largest unit first. A bare number means seconds. ISO 8601's
   * {@code PT1M} is read too. Zero is valid; a negative duration, or one above 100 years, is not.
   */
  public static Duration parse(String text) {
    String input = withoutIsoMarkers(text.strip().toLowerCase(Locale.ROOT));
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
        throw notADuration(text);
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

  /**
   * Like {@link #parse}, but {@code minute} means one minute. That suits a window, and not an
   * option such as {@code --since}, where {@code day} could mean today.
   */
  @ApiStatus.Internal
  public static Duration parseWindow(String text) {
    String unit = text.strip();
    return parse(Syntax.ONE_UNIT.matcher(unit).matches() ? "1" + unit : text);
  }

  /** Parses what follows the slash of a rate, where any unit may stand alone: {@code 10/s}. */
  @ApiStatus.Internal
  public static Duration parsePeriod(String text) {
    String unit = text.strip().toLowerCase(Locale.ROOT);
    return parse(unit(unit) >= 0 ? "1" + unit : text);
  }

  /** Returns a warning for {@code 1M}, which is a minute here and a month in other tools. */
  @ApiStatus.Internal
  public static Optional<String> monthWarning(String text) {
    if (!text.contains("M")) {
      return Optional.empty();
    }
    Matcher written = Syntax.CAPITAL_M.matcher(text.strip());
    if (!written.matches()) {
      return Optional.empty();
    }
    long count = count(written);
    return Optional.of(
        "%1$s means %2$s minute%3$s, not %2$s month%3$s. Write %2$sm for that, or %4$sd for about %2$s month%3$s."
            .formatted(QuotedText.of(text), count, count == 1 ? "" : "s", count * 30));
  }

  /** Prints to the millisecond, in a form that {@link #parse} reads: 5400 s is {@code 1h30m}. */
  public static String format(Duration duration) {
    long rest = duration.toMillis();
    if (rest <= 0) {
      return "0s";
    }
    StringBuilder text = new StringBuilder();
    // Weeks are never printed, because stored windows must stay readable for ratectl 1.0.0.
    for (int unit = DAYS; unit < UNITS.length; unit++) {
      if (rest >= MILLIS[unit]) {
        text.append(rest / MILLIS[unit]).append(UNITS[unit]);
        rest %= MILLIS[unit];
      }
    }
    return text.toString();
  }

  private static String withoutIsoMarkers(String input) {
    if (!input.startsWith("p")) {
      return input;
    }
    Matcher iso = Syntax.ISO_8601.matcher(input);
    return iso.matches() ? iso.replaceFirst("$1$2") : input;
  }

  private static RulesException notADuration(String text) {
    String input = text.strip().toLowerCase(Locale.ROOT);
    String calendar =
        " has no fixed length, and calendar %s are not supported. Give a number of days, such as %sd.";
    Matcher months = Syntax.MONTHS.matcher(input);
    Matcher years = Syntax.YEARS.matcher(input);
    String why =
        " is not a duration. Write whole numbers with units, such as 90s, 5m, 1h30m or 1d.";
    if (months.matches()) {
      why = calendar.formatted("months", 30 * count(months));
    } else if (years.matches()) {
      why = calendar.formatted("years", 365 * count(years));
    }
    return RulesException.badInput(QuotedText.of(text) + why);
  }

  /** Returns the number in whichever group matched, or 1 for a unit that stands alone. */
  private static long count(Matcher matched) {
    for (int group = 1; group <= matched.groupCount(); group++) {
      if (matched.group(group) != null) {
        return Long.parseLong(matched.group(group));
      }
    }
    return 1;
  }

  private static int unit(String name) {
    return switch (name) {
      case "w", "week", "weeks" -> 0;
      case "d", "day", "days" -> 1;
      case "h", "hr", "hour", "hours" -> 2;
      case "m", "min", "mins", "minute", "minutes" -> 3;
      case "s", "sec", "secs", "second", "seconds" -> 4;
      case "ms" -> 5;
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
