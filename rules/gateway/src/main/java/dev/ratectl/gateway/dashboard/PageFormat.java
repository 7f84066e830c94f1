package dev.ratectl.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.model.Rule;
import dev.ratectl.rules.text.Durations;
import dev.ratectl.rules.text.QuotedText;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** Formats numbers, times and untrusted text for pages. */
final class PageFormat {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private PageFormat() {}

  static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String count(long count, String singular, String plural) {
    return number(count) + " " + (count == 1 ? singular : plural);
  }

  static String time(Instant time) {
    return TIME.format(time);
  }

  static String seconds(Duration duration) {
    return Durations.format(duration.truncatedTo(ChronoUnit.SECONDS));
  }

  /** Formats a percentage. It shows 0% or 100% only when that is exact. */
  static String percent(long part, long whole) {
    if (part == 0 || part == whole) {
      return part == 0 ? "0%" : "100%";
    }
    double share = 100.0 * part / whole;
    if (share < 0.1 || share > 99.9) {
      return share < 0.1 ? "<0.1%" : ">99.9%";
    }
    return String.format(Locale.ROOT, "%.1f%%", share);
  }

  /**
   * Escapes control characters and text direction marks, which one caller could use to look like
   * another.
   */
  static String escapeInvisible(String text) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .forEach(
            c ->
                shown.append(
                    QuotedText.isInvisible(c) ? "\\u%04x".formatted(c) : Character.toString(c)));
    return shown.toString();
  }

  static String urlEncode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  /** For example {@code by the header X-Api-Key, plan pro, layer keys}. */
  static String conditions(Rule rule) {
    String named = rule.target() + " " + rule.targetName();
    String callers =
        switch (rule.target()) {
          case IP -> rule.exempt() ? "every caller" : "by address";
          case ALL -> rule.exempt() ? "every caller" : "all callers together";
          case USER -> rule.exempt() ? "signed-in users" : "by user";
          case HEADER, CLAIM -> (rule.exempt() ? "callers with the " : "by the ") + named;
        };
    return callers
        + (rule.plan() == null ? "" : ", plan " + rule.plan())
        + (rule.layer() == null ? "" : ", layer " + rule.layer());
  }
}
