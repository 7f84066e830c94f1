package dev.ratectl.rules.counter;

import dev.ratectl.rules.limit.Verdict;
import java.util.List;

/**
 * The script's answer to one {@link DecisionRequest}.
 *
 * @param verdicts one for each charge, and none for a refund
 * @param serverTime when the script ran, which tells a refund what was charged
 * @param refundable true if a refund from any process may still reach a counter that has no room;
 *     for a refund, true if it came in time
 */
record DecisionReply(List<Verdict> verdicts, long serverTime, boolean refundable) {
  /** The request did not run, because its keys are in several slots. */
  static final DecisionReply CROSS_SLOT = new DecisionReply(List.of(), -1, false);

  boolean isCrossSlot() {
    return serverTime < 0;
  }
}
