package dev.ratectl.rules.incident;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One recorded pause, resume, block or unblock.
 *
 * @param active false for a resume or an unblock
 * @param until when a block expires by Redis's clock, or null if it does not
 * @param sequence higher than that of every earlier incident, and at least Redis's time in
 *     milliseconds, so that it still increases when MongoDB is unreachable and Redis was just
 *     emptied
 * @param list the name of the block list that this block is an entry of, or null if it is not
 */
public record Incident(
    Subject subject,
    boolean active,
    @Nullable Instant until,
    long sequence,
    String author,
    Instant time,
    @Nullable String reason,
    @Nullable String list) {
  /** An ended incident is kept this long, so that it overrides any older copy that reappears. */
  private static final Duration RETENTION = Duration.ofDays(7);

  /** The same order as that of {@link #rank}. */
  static final Comparator<Incident> BY_RANK =
      Comparator.comparingLong(Incident::sequence)
          .thenComparing(Incident::active)
          .thenComparing(Incident::end);

  /** Takes two incidents as equal if the stores do. */
  static final Comparator<Incident> BY_ID =
      BY_RANK.thenComparing(incident -> IncidentCodec.formatSubject(incident.subject()));

  public Incident(
      Subject subject,
      boolean active,
      @Nullable Instant until,
      long sequence,
      String author,
      Instant time,
      @Nullable String reason) {
    this(subject, active, until, sequence, author, time, reason, null);
  }

  public boolean holdsAt(Instant now) {
    return active && (until == null || now.isBefore(until));
  }

  /**
   * Returns a sort key for the incidents of one subject. If two have the same sequence, a pause or
   * block wins over a resume or unblock.
   */
  String rank() {
    return String.format(
        Locale.ROOT,
        "%015d%d%015d",
        sequence,
        active ? 1 : 0,
        until == null ? 999_999_999_999_999L : until.toEpochMilli());
  }

  boolean outranks(Incident other) {
    return BY_RANK.compare(this, other) > 0;
  }

  Instant end() {
    return requireNonNullElse(until, Instant.MAX);
  }

  boolean isPastRetention(Instant now) {
    return !holdsAt(now) && requireNonNullElse(until, time).plus(RETENTION).isBefore(now);
  }
}
