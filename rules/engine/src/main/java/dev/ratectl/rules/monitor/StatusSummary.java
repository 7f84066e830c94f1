package dev.ratectl.rules.monitor;

import dev.ratectl.rules.enforce.Enforcer;

/**
 * An enforcer's status in an operator's words. It quotes nothing that a store has said, so it is
 * safe to show outside the log.
 *
 * @param ruleSetMissing true if the stores answer, and have no rules for the namespace
 */
public record StatusSummary(String text, boolean ruleSetMissing) {
  private static final String DEFAULT_LIMIT =
      "every caller is limited to the default of 5 requests a minute.";

  public static StatusSummary of(Enforcer.Status status, String namespace) {
    // Without MongoDB, an empty Redis leaves an enforcer waiting, although nothing has failed.
    boolean answered = status.ready() || (status.redisReachable() && status.problem() == null);
    boolean missing = answered && status.revision() == 0;
    return new StatusSummary(
        (missing ? describeMissing(namespace) : describeRules(status))
            + (status.paused() ? " Paused: every request is refused." : "")
            + (status.redisReachable()
                ? ""
                : " Redis is unreachable, so each rule's on_failure setting applies."),
        missing);
  }

  private static String describeMissing(String namespace) {
    return "No rule set was found in the namespace \""
        + namespace
        + "\", so "
        + DEFAULT_LIMIT
        + " Run \"ratectl rules sync\" with the same Redis and namespace.";
  }

  private static String describeRules(Enforcer.Status status) {
    return status.ready()
        ? "Revision " + status.revision() + " is in effect."
        : "The rules are not loaded, so " + DEFAULT_LIMIT;
  }
}
