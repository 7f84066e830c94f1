package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Caller;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a rule set would have done to the requests in a log.
 *
 * @param rules every active rule in the order of the set, then the fallback and the address lists
 * @param mostDenied counted by user if the log names one, and otherwise by address
 * @param shift null if there was no second set to compare with
 * @param warnings one sentence for each reason why the figures may be inaccurate
 */
public record ReplayResult(
    LogSummary log,
    long denied,
    Map<String, RuleCount> rules,
    List<CallerCount> mostDenied,
    @Nullable Shift shift,
    List<String> warnings) {

  /** A shadow rule's figures are what it would have done, and are not included in the totals. */
  public record RuleCount(long allowed, long denied, boolean shadow) {}

  /** A number of requests from one caller. */
  public record CallerCount(Caller caller, long requests) {}

  /** The requests that the set decides differently from the set that it would replace. */
  public record Shift(
      long newlyDenied,
      long newlyAllowed,
      List<CallerCount> mostNewlyDenied,
      List<CallerCount> mostNewlyAllowed) {}

  public long allowed() {
    return log.requests() - denied;
  }
}
