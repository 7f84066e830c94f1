package dev.ratectl.rules.incident;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The result of an action. The requested state is in effect whether or not anything changed.
 *
 * @param incident the incident now in effect for the subject, or null if there is none
 * @param warning set if the result is only in Redis, and so is not yet durable
 * @param until when a timed block ends by Redis's clock, even if that has already passed; null for
 *     any other action
 */
public record Applied(
    boolean changed,
    @Nullable Incident incident,
    @Nullable String warning,
    @Nullable Instant until) {
  public Applied(boolean changed, @Nullable Incident incident, @Nullable String warning) {
    this(changed, incident, warning, incident == null ? null : incident.until());
  }
}
