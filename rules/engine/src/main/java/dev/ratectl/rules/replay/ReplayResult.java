package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Caller;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a rule set would have done to a log.
 *
 * @param rules every active rule in the order of the set, then the fallback and the address lists
 * @param mostDenied by user where the log names one, and else by address
 * @param shift null when there was no second set to compare with
 * @param warnings a sentence for each reason to doubt the figures
 */
public record ReplayResult(
    LogSummary log,
    long denied,
    Map<String, RuleCount> rules,
    List<CallerCount> mostDenied,
    @Nullable Shift shift,
    List<String> warnings) {

  /** A shadow rule's figures are what it would have done, and are no part of the totals. */
  public record RuleCount(long allowed, long denied, boolean shadow) {}

  /** How many of one caller's requests. */
  public record CallerCount(Caller caller, long requests) {}

  /** The requests that the set decides otherwise than the one that it would replace. */
  public record Shift(
      long newlyDenied,
      long newlyAllowed,
      List<CallerCount> mostNewlyDenied,
      List<CallerCount> mostNewlyAllowed) {}

  public long allowed() {
    return log.requests() - denied;
  }
}
