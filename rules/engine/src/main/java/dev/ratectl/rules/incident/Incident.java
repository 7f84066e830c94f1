package dev.ratectl.rules.incident;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One pause, resume, block or unblock, as it was recorded.
 *
 * @param active false for a resume or an unblock
 * @param until when a block ends by itself
 * @param sequence above that of every earlier incident, and never below the time in milliseconds,
 *     so that it still rises when it is made with MongoDB away and Redis just emptied
 */
public record Incident(
    Subject subject,
    boolean active,
    @Nullable Instant until,
    long sequence,
    String author,
    Instant time,
    @Nullable String reason) {
  /** An ended incident is kept this long, to overrule any older copy that turns up. */
  private static final Duration KEPT = Duration.ofDays(7);

  public boolean holdsAt(Instant now) {
    return active && (until == null || now.isBefore(until));
  }

  /** Orders the incidents of one subject. Of two with one sequence, the one that stops wins. */
  String rank() {
    return String.format(
        Locale.ROOT,
        "%015d%d%015d",
        sequence,
        active ? 1 : 0,
        until == null ? 999_999_999_999_999L : until.toEpochMilli());
  }

  boolean isLongOver(Instant now) {
    return !holdsAt(now) && requireNonNullElse(until, time).plus(KEPT).isBefore(now);
  }
}
