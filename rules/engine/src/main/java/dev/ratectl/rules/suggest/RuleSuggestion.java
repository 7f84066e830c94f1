package dev.ratectl.rules.suggest;

import dev.ratectl.rules.replay.ReplayResult.CallerCount;
import java.util.List;

/**
 * What is suggested for a rule that counted at least one request.
 *
 * @param limits for the main limit, and then for those in {@code also}
 * @param tooFewCallers whether a limit rests on a percentile of too few peaks to mean much
 */
public record RuleSuggestion(
    CountingRule rule,
    long callers,
    long requests,
    List<LimitSuggestion> limits,
    boolean tooFewCallers,
    Denials wouldDeny) {

  /** What a rule denies when the log is replayed with all the suggested limits. */
  public record Denials(long callers, long requests, List<CallerCount> mostDenied) {}

  public LimitSuggestion mainLimit() {
    return limits.get(0);
  }
}
