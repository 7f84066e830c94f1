package dev.ratectl.rules.replay.format;

import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;

/**
 * Parses the timestamps of one log: common log format, ISO 8601, or a number of seconds,
 * milliseconds, microseconds or nanoseconds since 1970.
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
          .appendPattern("[ XX]")
          .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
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

  /** The last formatted time: its text before the seconds, its text after them, and its minute. */
  private String minuteText = "";

  private String zoneText = "";
  private long minuteMillis;

  /** Returns epoch milliseconds, or {@link #NONE}. A time without a zone is treated as UTC. */
  long parse(String text) {
    long cached = inCachedMinute(text);
    if (cached != NONE || text.isEmpty()) {
      return cached;
    }
    int digits = LogText.digitsEnd(text, 0);
    return digits >= 9 ? fromEpoch(text, digits) : fromFormatted(text);
  }

  /**
   * Returns the number that the first {@code count} digits make, with no regard to a decimal point.
   * Digits that are missing count as zeros, so {@code 1.5} to four digits is 1500.
   */
  static long scaled(String text, int from, int count) {
    long value = 0;
    int at = from;
    for (int i = 0; i < count; i++) {
      at += text.startsWith(".", at) ? 1 : 0;
      value = value * 10 + (LogText.isDigit(text, at) ? text.charAt(at++) - '0' : 0);
    }
    return value;
  }

  /** The number of digits gives the unit, for any time since 2001. */
  private static long fromEpoch(String text, int digits) {
    boolean knownUnit = digits <= 10 || digits == 13 || digits == 16 || digits == 19;
    return knownUnit && fractionEnd(text, digits) == text.length()
        ? inRangeOrNone(scaled(text, 0, digits == 9 ? 12 : 13))
        : NONE;
  }

  private long fromFormatted(String text) {
    boolean common = text.indexOf('/') > 0;
    try {
      OffsetDateTime time =
          common
              ? OffsetDateTime.parse(text, COMMON)
              : OffsetDateTime.parse(text.replaceFirst(" ", "T"), ISO);
      long millis = inRangeOrNone(time.toInstant().toEpochMilli());
      int seconds = text.indexOf(':') + (common ? 7 : 4);
      if (millis != NONE && text.startsWith(":", seconds - 1)) {
        minuteText = text.substring(0, seconds);
        zoneText = text.substring(fractionEnd(text, seconds + 2));
        minuteMillis = millis - scaled(text, seconds, 5);
      }
      return millis;
    } catch (DateTimeException | ArithmeticException e) {
      return NONE;
    }
  }

  /**
   * A fast path: the formatter costs more than the rest of a line, and most timestamps differ from
   * the previous one only in their seconds.
   */
  private long inCachedMinute(String text) {
    int seconds = minuteText.length();
    boolean same =
        seconds > 0
            && text.startsWith(minuteText)
            && LogText.digitsEnd(text, seconds) == seconds + 2
            && text.charAt(seconds) <= '5'
            && fractionEnd(text, seconds + 2) == text.length() - zoneText.length()
            && text.endsWith(zoneText);
    return same ? minuteMillis + scaled(text, seconds, 5) : NONE;
  }

  private static int fractionEnd(String text, int point) {
    return text.startsWith(".", point) && LogText.isDigit(text, point + 1)
        ? LogText.digitsEnd(text, point + 1)
        : point;
  }

  private static long inRangeOrNone(long millis) {
    return millis >= 0 && millis < MAX_EPOCH_MILLIS ? millis : NONE;
  }
}
