package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.Caller;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a rule set would have done to the requests in a log.
 *
 * @param rules every active rule in the order of the set, then the fallback and the address lists
 * @param unmatchable the rules that can never match, each with what the log lacks
 * @param mostDenied counted by the header of the rule that denied, or else by user or by address
 * @param shift null if there was no second set to compare with
 * @param warnings one sentence for each reason why the figures may be inaccurate
 */
public record ReplayResult(
    LogSummary log,
    long denied,
    Map<String, RuleCount> rules,
    Map<String, String> unmatchable,
    List<CallerCount> mostDenied,
    @Nullable Shift shift,
    List<String> warnings) {

  /**
   * The requests that one rule matched. A shadow rule's figures are what it would have done, and
   * are not included in the totals.
   *
   * @param allowed an allowed request counts for its rule in every layer
   * @param denied a denied request counts only for the rule that the gateway's answer would name
   * @param deniedByOtherLayer the requests that spent nothing here, because another rule denied
   *     them
   */
  public record RuleCount(
      long allowed,
      long denied,
      boolean shadow,
      long deniedByOtherLayer,
      @Nullable String layer,
      boolean exempt) {
    /** Creates the figures of a limit in a set that has no layers. */
    public RuleCount(long allowed, long denied, boolean shadow) {
      this(allowed, denied, shadow, 0, null, false);
    }

    public long matched() {
      return allowed + denied + deniedByOtherLayer;
    }
  }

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
