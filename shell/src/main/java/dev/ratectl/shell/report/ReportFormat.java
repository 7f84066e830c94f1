package dev.ratectl.shell.report;

import dev.ratectl.rules.text.Durations;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Formats figures for people, with no more digits than are meaningful. */
public final class ReportFormat {
  private static final DateTimeFormatter TO_THE_MINUTE =
      DateTimeFormatter.ofPattern("d MMM uuuu HH:mm", Locale.ENGLISH).withZone(ZoneOffset.UTC);

  private ReportFormat() {}

  public static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** Such as {@code 1 wallet} or {@code 1,753 wallets}. */
  public static String count(long number, String noun) {
    return number(number) + " " + noun + (number == 1 ? "" : noun.endsWith("s") ? "es" : "s");
  }

  /** Rounds to this many significant digits, but keeps every digit before the decimal point. */
  public static String rounded(double number, int digits) {
    return number >= Math.pow(10, digits)
        ? number(Math.round(number))
        : BigDecimal.valueOf(number)
            .round(new MathContext(digits))
            .stripTrailingZeros()
            .toPlainString();
  }

  public static String millis(double millis) {
    return millis >= 1000 ? rounded(millis / 1000, 2) + " s" : rounded(millis, 2) + " ms";
  }

  /** Such as {@code 1 Mar 2024 09:30}, in UTC. */
  public static String time(Instant time) {
    return TO_THE_MINUTE.format(time);
  }

  /** Adds the seconds if the timeline's step is shorter than a minute. */
  public static String time(Instant time, Duration step) {
    int seconds = time.atOffset(ZoneOffset.UTC).getSecond();
    return time(time) + (step.toMinutes() == 0 ? String.format(Locale.ROOT, ":%02d", seconds) : "");
  }

  public static String duration(Duration span) {
    if (span.toHours() >= 48) {
      return rounded(span.toMinutes() / 1440.0, 2) + " days";
    }
    return Durations.format(
        span.truncatedTo(span.toHours() > 0 ? ChronoUnit.MINUTES : ChronoUnit.MILLIS));
  }

  /** The words that follow "per", such as {@code minute} or {@code 90 seconds}. */
  public static String period(Duration period) {
    ChronoUnit unit =
        Stream.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES)
            .filter(each -> period.toSeconds() % each.getDuration().toSeconds() == 0)
            .findFirst()
            .orElse(ChronoUnit.SECONDS);
    long count = period.dividedBy(unit.getDuration());
    String plural = unit.name().toLowerCase(Locale.ROOT);
    return count == 1 ? plural.substring(0, plural.length() - 1) : number(count) + " " + plural;
  }

  /**
   * Such as {@code 11.7%}, or a dash for a share of nothing. It shows 0% or 100% only when that is
   * exact.
   */
  public static String percent(long part, long whole) {
    if (whole == 0) {
      return "-";
    }
    double percent = 100.0 * part / whole;
    if (part > 0 && percent < 0.1) {
      return "<0.1%";
    }
    return part < whole && percent > 99.9
        ? ">99.9%"
        : String.format(Locale.ROOT, "%.1f%%", percent);
  }

  /**
   * Draws counts over time as one line of at most {@code width} characters. The highest count is
   * full height, and only zero is the lowest.
   */
  public static String sparkline(List<Long> counts, int width) {
    List<Long> sums = sumsOf(counts, stepsPerMark(counts.size(), width));
    long max = sums.stream().reduce(1L, Math::max);
    StringBuilder line = new StringBuilder();
    for (long sum : sums) {
      line.append("▁▂▃▄▅▆▇█".charAt((int) Math.ceil(7.0 * sum / max)));
    }
    return line.toString();
  }

  /** How many of its steps a sparkline of this width adds up in each mark. */
  public static int stepsPerMark(int steps, int width) {
    return (steps + width - 1) / width;
  }

  /** Adds up each run of {@code length} counts. The last run may be shorter. */
  public static List<Long> sumsOf(List<Long> counts, int length) {
    long[] sums = new long[(counts.size() + length - 1) / length];
    for (int i = 0; i < counts.size(); i++) {
      sums[i / length] += counts.get(i);
    }
    return LongStream.of(sums).boxed().toList();
  }

  /** A text bar for a fraction from 0 to 1. Any fraction above zero is visible. */
  public static String bar(double fraction, int width) {
    int eighths = (int) Math.ceil(Math.min(1, fraction) * width * 8);
    return ("█".repeat(eighths / 8) + " ▏▎▍▌▋▊▉".charAt(eighths % 8)).strip();
  }

  /** A text bar that is solid for allowed requests and shaded for denied ones. Neither vanishes. */
  public static String decisionBar(long denied, long requests, int width) {
    int shaded = (int) Math.round((double) denied * width / requests);
    shaded = Math.max(denied > 0 ? 1 : 0, Math.min(denied < requests ? width - 1 : width, shaded));
    return "█".repeat(width - shaded) + "░".repeat(shaded);
  }
}
