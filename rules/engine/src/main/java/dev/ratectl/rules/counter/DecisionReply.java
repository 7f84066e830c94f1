package dev.ratectl.rules.counter;

import dev.ratectl.rules.limit.Verdict;
import java.util.List;

/**
 * The script's answer to one {@link DecisionRequest}.
 *
 * @param verdicts one for each charge, and none for a refund
 * @param serverTime when the script ran, which tells a refund what was charged
 * @param undoable true if a refund from any process may still reach a counter that has no room
 */
record DecisionReply(List<Verdict> verdicts, long serverTime, boolean undoable) {
  /** The request did not run, because its keys are in several slots. */
  static final DecisionReply CROSS_SLOT = new DecisionReply(List.of(), -1, false);

  boolean isCrossSlot() {
    return serverTime < 0;
  }
}
