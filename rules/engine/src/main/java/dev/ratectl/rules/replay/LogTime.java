package dev.ratectl.rules.replay;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Parses the timestamps of one log: common log format, ISO 8601, or epoch seconds or milliseconds.
 */
final class LogTime {
  static final long NONE = -1;

  /** The start of the year 2200. A later timestamp is treated as corrupt. */
  private static final long LATEST = 7_258_118_400_000L;

  private static final DateTimeFormatter COMMON =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("d/MMM/uuuu:HH:mm:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
          .appendPattern(" XX")
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);
  private static final DateTimeFormatter ISO =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .appendPattern("[XXX][XX]")
          .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);
  private static final Pattern EPOCH = Pattern.compile("[0-9]{9,10}(\\.[0-9]{1,9})?|[0-9]{13}");

  private String known = "";
  private long knownMillis;
  private int secondsAt;

  /** Returns epoch milliseconds, or {@link #NONE}. A time without a zone is treated as UTC. */
  long parse(String text) {
    if (isInKnownMinute(text)) {
      return knownMillis + 1000L * (seconds(text) - seconds(known));
    }
    boolean common = text.indexOf('/') > 0;
    if (!common && EPOCH.matcher(text).matches()) {
      int scale = text.length() == 13 && text.indexOf('.') < 0 ? 0 : 3;
      return plausible(new BigDecimal(text).movePointRight(scale).longValue());
    }
    try {
      OffsetDateTime time =
          common
              ? OffsetDateTime.parse(text, COMMON)
              : OffsetDateTime.parse(text.replaceFirst(" ", "T"), ISO);
      long millis = plausible(time.toInstant().toEpochMilli());
      secondsAt = text.indexOf(':') + (common ? 7 : 4);
      known = millis != NONE && text.startsWith(":", secondsAt - 1) ? text : "";
      knownMillis = millis;
      return millis;
    } catch (DateTimeException | ArithmeticException e) {
      return NONE;
    }
  }

  /**
   * A fast path: the formatter costs more than the rest of a line, and most timestamps differ from
   * the previous one only in their seconds.
   */
  private boolean isInKnownMinute(String text) {
    int after = secondsAt + 2;
    return !known.isEmpty()
        && text.length() == known.length()
        && text.regionMatches(0, known, 0, secondsAt)
        && text.regionMatches(after, known, after, text.length() - after)
        && seconds(text) >= 0;
  }

  private int seconds(String text) {
    int tens = text.charAt(secondsAt) - '0';
    int ones = text.charAt(secondsAt + 1) - '0';
    return tens >= 0 && tens <= 5 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -1;
  }

  private static long plausible(long millis) {
    return millis >= 0 && millis < LATEST ? millis : NONE;
  }
}
