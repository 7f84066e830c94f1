package dev.ratectl.chain.traffic;

import dev.ratectl.chain.ChainException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one poll of a {@link TrafficFollower} found.
 *
 * @param requests those that no earlier poll returned, in no particular order
 * @param lastPauseSlot the newest slot, among the transactions read, with an instruction that
 *     pauses; 0 if there is none
 * @param lastResumeSlot the same for resuming
 * @param seesInnerCalls false if the last transactions came from a node that does not record CPI
 */
public record TrafficUpdate(
    List<AllowedRequest> requests,
    long lastPauseSlot,
    long lastResumeSlot,
    boolean seesInnerCalls,
    Backlog backlog) {
  /** An update with nothing in it. */
  public static final TrafficUpdate NONE =
      new TrafficUpdate(List.of(), 0, 0, true, new Backlog(0, Duration.ZERO, false, false, null));

  /**
   * The work that is left for later polls.
   *
   * @param transactions how many are known to be unread. There may be more that are not listed yet
   * @param age how long the oldest work has waited, or zero if there is none
   * @param outOfTime whether another poll right now would get further
   * @param skipped whether a backlog was given up since the last update
   * @param failure why some of the work could not be done, if a node failed
   */
  public record Backlog(
      int transactions,
      Duration age,
      boolean outOfTime,
      boolean skipped,
      @Nullable ChainException failure) {}
}
