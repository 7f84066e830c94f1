package dev.ratectl.shell.compare.report;

import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.compare.model.Terms;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;

/** Figures as people read them, with no more digits than they deserve. */
final class Numbers {
  static final DateTimeFormatter MINUTE =
      DateTimeFormatter.ofPattern("d MMM uuuu HH:mm", Locale.ENGLISH).withZone(ZoneOffset.UTC);

  private Numbers() {}

  static String whole(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  /** Such as {@code 1 wallet} or {@code 1,753 wallets}. */
  static String counted(long number, String noun) {
    return whole(number) + " " + noun + (number == 1 ? "" : noun.endsWith("s") ? "es" : "s");
  }

  /** To so many significant digits, but never fewer than the whole part has. */
  static String rounded(double number, int digits) {
    return number >= Math.pow(10, digits)
        ? whole(Math.round(number))
        : BigDecimal.valueOf(number)
            .round(new MathContext(digits))
            .stripTrailingZeros()
            .toPlainString();
  }

  static String millis(double millis) {
    return millis >= 1000 ? rounded(millis / 1000, 2) + " s" : rounded(millis, 2) + " ms";
  }

  static String sol(long lamports) {
    return rounded(lamports / 1e9, 3) + " SOL";
  }

  static String percent(long part, long whole) {
    return rounded(100.0 * part / whole, 3) + "%";
  }

  static String span(Duration span) {
    if (span.toHours() >= 48) {
      return rounded(span.toMinutes() / 1440.0, 2) + " days";
    }
    return Durations.format(
        span.truncatedTo(span.toHours() > 0 ? ChronoUnit.MINUTES : ChronoUnit.MILLIS));
  }

  /** What follows "per" or "each": {@code minute}, or {@code 90 seconds}. */
  static String spoken(Duration period) {
    for (ChronoUnit unit : List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES)) {
      long seconds = unit.getDuration().toSeconds();
      if (period.toSeconds() % seconds == 0) {
        return spoken(period.toSeconds() / seconds, unit);
      }
    }
    return spoken(period.toSeconds(), ChronoUnit.SECONDS);
  }

  private static String spoken(long count, ChronoUnit unit) {
    String plural = unit.name().toLowerCase(Locale.ROOT);
    return count == 1 ? plural.substring(0, plural.length() - 1) : whole(count) + " " + plural;
  }

  static String window(Terms terms) {
    return new Window(terms.windowSeconds()).toString();
  }

  /** Such as {@code 5 per 1m}, with the burst where it is another number. */
  static String limit(Terms terms) {
    String burst = terms.burst() == terms.limit() ? "" : ", burst " + whole(terms.burst());
    return whole(terms.limit()) + " per " + window(terms) + burst;
  }
}
