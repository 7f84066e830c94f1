package dev.ratectl.rules.saved;

import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.revision.Revision;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an enforcer needs to decide without its stores.
 *
 * @param savedAt by this machine's clock
 * @param clockOffset how far Redis's clock was ahead of this machine's
 * @param revision null if the enforcer had incidents, but no rules yet
 */
record SavedState(
    Instant savedAt, Duration clockOffset, @Nullable Revision revision, List<Incident> incidents) {

  /** Enough to tell which of two states is newer, without reading either in full. */
  record Version(Instant savedAt, Instant revisionTime, long highestSequence) {
    /** The incidents count first, because a pause matters more than a rule. */
    boolean isAheadOf(Version other) {
      return highestSequence == other.highestSequence
          ? revisionTime.isAfter(other.revisionTime)
          : highestSequence > other.highestSequence;
    }
  }

  Version version() {
    return new Version(
        savedAt,
        revision == null ? Instant.EPOCH : revision.time(),
        incidents.stream().mapToLong(Incident::sequence).max().orElse(0));
  }
}
