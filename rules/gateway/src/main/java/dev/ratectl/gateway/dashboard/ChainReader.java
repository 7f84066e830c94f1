package dev.ratectl.gateway.dashboard;

import dev.ratectl.rules.timeline.EventTimeline;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Reads the chain plane for the dashboard, which has no chain client of its own. Calls come from
 * background threads, and must end within a timeout. Pages show all returned text, so it must hold
 * no secret.
 */
public interface ChainReader {
  /**
   * The GlobalConfig account, as a node reported it.
   *
   * @param cluster the cluster's name or its nodes
   * @param clusterTime the time of the newest block that the node had
   */
  record State(
      String cluster,
      String program,
      Instant clusterTime,
      boolean paused,
      String limits,
      String admin,
      @Nullable String guardian,
      @Nullable String proposedAdmin) {}

  /** A failure whose message is fit for a page. The message of any other is never shown. */
  final class ReadException extends RuntimeException {
    public ReadException(String message) {
      super(message);
    }
  }

  State readState();

  /** Returns the admin changes from this time on. What could not be read is among its gaps. */
  EventTimeline readHistory(Instant since);
}
