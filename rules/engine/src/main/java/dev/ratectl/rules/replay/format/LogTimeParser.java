package dev.ratectl.rules.replay.format;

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
final class LogTimeParser {
  static final long NONE = -1;

  /** The start of the year 2200. A later timestamp is treated as corrupt. */
  private static final long MAX_EPOCH_MILLIS = 7_258_118_400_000L;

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

  private String cachedText = "";
  private long cachedMillis;
  private int secondsIndex;

  /** Returns epoch milliseconds, or {@link #NONE}. A time without a zone is treated as UTC. */
  long parse(String text) {
    if (isInCachedMinute(text)) {
      return cachedMillis + 1000L * (seconds(text) - seconds(cachedText));
    }
    boolean common = text.indexOf('/') > 0;
    if (!common && EPOCH.matcher(text).matches()) {
      int scale = text.length() == 13 && text.indexOf('.') < 0 ? 0 : 3;
      return inRangeOrNone(new BigDecimal(text).movePointRight(scale).longValue());
    }
    try {
      OffsetDateTime time =
          common
              ? OffsetDateTime.parse(text, COMMON)
              : OffsetDateTime.parse(text.replaceFirst(" ", "T"), ISO);
      long millis = inRangeOrNone(time.toInstant().toEpochMilli());
      secondsIndex = text.indexOf(':') + (common ? 7 : 4);
      cachedText = millis != NONE && text.startsWith(":", secondsIndex - 1) ? text : "";
      cachedMillis = millis;
      return millis;
    } catch (DateTimeException | ArithmeticException e) {
      return NONE;
    }
  }

  /**
   * A fast path: the formatter costs more than the rest of a line, and most timestamps differ from
   * the previous one only in their seconds.
   */
  private boolean isInCachedMinute(String text) {
    int after = secondsIndex + 2;
    return !cachedText.isEmpty()
        && text.length() == cachedText.length()
        && text.regionMatches(0, cachedText, 0, secondsIndex)
        && text.regionMatches(after, cachedText, after, text.length() - after)
        && seconds(text) >= 0;
  }

  private int seconds(String text) {
    int tens = text.charAt(secondsIndex) - '0';
    int ones = text.charAt(secondsIndex + 1) - '0';
    return tens >= 0 && tens <= 5 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -1;
  }

  private static long inRangeOrNone(long millis) {
    return millis >= 0 && millis < MAX_EPOCH_MILLIS ? millis : NONE;
  }
}
