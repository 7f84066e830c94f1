package dev.ratectl.rules.monitor;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.enforce.WhenUnloaded;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * An enforcer's status in an operator's words. It quotes nothing that a store has said, so it is
 * safe to show outside the log.
 *
 * @param ruleSetMissing true if the stores answer, and have no rules for the namespace
 */
public record StatusSummary(String text, boolean ruleSetMissing) {
  public static StatusSummary of(Enforcer.Status status, String namespace) {
    // Without MongoDB, an empty Redis leaves an enforcer waiting, although nothing has failed.
    boolean answered = status.ready() || (status.redisReachable() && status.problem() == null);
    boolean missing = answered && status.revision() == 0;
    Instant savedAt = status.savedAt();
    return new StatusSummary(
        (missing ? describeMissing(status, namespace) : describeRules(status))
            + (status.paused() ? " Paused: every request is refused." : "")
            + (savedAt == null ? "" : " " + describeSavedState(savedAt))
            + describeRedis(status),
        missing);
  }

  /** Returns {@code stores}, {@code saved_state}, or else the when-unloaded setting. */
  public static String decidedBy(Enforcer.Status status) {
    if (!status.ready()) {
      return status.whenUnloaded().toString();
    }
    return status.savedAt() == null ? "stores" : "saved_state";
  }

  /** Returns what happens to requests while there is no rule set, as the end of a sentence. */
  public static String describeWithoutRules(Enforcer.Status status) {
    return switch (withoutRules(status)) {
      case FALLBACK -> "every caller is limited to the default of 5 requests a minute.";
      case ALLOW -> "requests are allowed without any limit (when-unloaded is allow).";
      case DENY -> "every request is refused (when-unloaded is deny).";
    };
  }

  public static String describeSavedState(Instant savedAt) {
    return "The state that was saved on disk at "
        + savedAt.truncatedTo(ChronoUnit.SECONDS)
        + " is in use, because no store has confirmed or replaced it yet.";
  }

  private static WhenUnloaded withoutRules(Enforcer.Status status) {
    return status.ready() ? WhenUnloaded.FALLBACK : status.whenUnloaded();
  }

  private static String describeMissing(Enforcer.Status status, String namespace) {
    return "No rule set was found in the namespace \""
        + namespace
        + "\", so "
        + describeWithoutRules(status)
        + " Run \"ratectl rules sync\" with the same Redis and namespace.";
  }

  private static String describeRules(Enforcer.Status status) {
    return status.ready()
        ? "Revision " + status.revision() + " is in effect."
        : "The rules are not loaded, so " + describeWithoutRules(status);
  }

  private static String describeRedis(Enforcer.Status status) {
    if (status.redisReachable()) {
      return "";
    }
    return withoutRules(status) == WhenUnloaded.FALLBACK
        ? " Redis is unreachable, so each rule's on_failure setting applies."
        : " Redis is unreachable.";
  }
}
