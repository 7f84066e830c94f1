package dev.ratectl.shell.comparison.report;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.shell.comparison.model.ComparedLimit;
import dev.ratectl.shell.comparison.model.Contender;
import dev.ratectl.shell.comparison.model.ModelledResult;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
  static String rounded(double number, int digits) {
    return number >= Math.pow(10, digits)
        ? number(Math.round(number))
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

  /** Such as {@code 1 Mar 2024 09:30}, in UTC. */
  static String time(Instant time) {
    return TO_THE_MINUTE.format(time);
  }

  static String duration(Duration span) {
    if (span.toHours() >= 48) {
      return rounded(span.toMinutes() / 1440.0, 2) + " days";
    }
    return Durations.format(
        span.truncatedTo(span.toHours() > 0 ? ChronoUnit.MINUTES : ChronoUnit.MILLIS));
  }

  /** The words that follow "per", such as {@code minute} or {@code 90 seconds}. */
  static String period(Duration period) {
    ChronoUnit unit =
        Stream.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES)
            .filter(each -> period.toSeconds() % each.getDuration().toSeconds() == 0)
            .findFirst()
            .orElse(ChronoUnit.SECONDS);
    long count = period.dividedBy(unit.getDuration());
    String plural = unit.name().toLowerCase(Locale.ROOT);
    return count == 1 ? plural.substring(0, plural.length() - 1) : number(count) + " " + plural;
  }

  /** Such as {@code 5 per 1m}. The burst is added when it differs from the limit. */
  static String rate(ComparedLimit limit) {
    String burst = limit.burst() == limit.limit() ? "" : ", burst " + number(limit.burst());
    return number(limit.limit()) + " per " + limit.window() + burst;
  }

  /** Such as {@code 10,000 requests from 1,753 addresses over 3.5 days}. */
  static String traffic(ModelledResult model) {
    String callers = (model.callersEstimated() ? "about " : "") + count(model.callers(), "address");
    return "%s from %s over %s"
        .formatted(count(model.log().requests(), "request"), callers, duration(model.span()));
  }

  /** Such as {@code the token buckets and Web2 sliding window}. */
  static String names(List<Contender> contenders) {
    List<String> names = new ArrayList<>();
    for (Algorithm algorithm : Algorithm.values()) {
      List<Contender> same = contenders.stream().filter(c -> c.algorithm() == algorithm).toList();
      if (!same.isEmpty()) {
        Contender first = same.get(0);
        names.add(same.size() > 1 ? "the " + first.algorithmName() + "s" : first.title());
      }
    }
    String last = names.remove(names.size() - 1);
    return names.isEmpty() ? last : String.join(", ", names) + " and " + last;
  }

  /** A text bar for a fraction from 0 to 1. Any fraction above zero is visible. */
  public static String bar(double fraction, int width) {
    int eighths = (int) Math.ceil(Math.min(1, fraction) * width * 8);
    return ("█".repeat(eighths / 8) + " ▏▎▍▌▋▊▉".charAt(eighths % 8)).strip();
  }

  /** A text bar that is solid for allowed requests and shaded for denied ones. Neither vanishes. */
  static String decisionBar(long denied, long requests, int width) {
    int shaded = (int) Math.round((double) denied * width / requests);
    shaded = Math.max(denied > 0 ? 1 : 0, Math.min(denied < requests ? width - 1 : width, shaded));
    return "█".repeat(width - shaded) + "░".repeat(shaded);
  }
}
