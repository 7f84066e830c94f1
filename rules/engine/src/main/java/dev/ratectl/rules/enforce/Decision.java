package dev.ratectl.rules.enforce;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Charge;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to one request.
 *
 * @param rule null if a pause or a block decided, as those are checked before any rule
 * @param allowance what is left of the rule's tightest limit; null if nothing was counted
 * @param retryAfter null if the request is allowed, or if it is not known that waiting will help
 * @param degraded true if Redis returned no verdict, so the rule's {@code on_failure} decided
 * @param otherLayers the rules that an allowed request has passed besides {@code rule}, which is
 *     the tightest; empty for a denial
 */
public record Decision(
    Outcome outcome,
    @Nullable String rule,
    @Nullable Allowance allowance,
    @Nullable Duration retryAfter,
    boolean degraded,
    List<Shadow> shadows,
    List<String> otherLayers) {
  /** What a shadow rule would have decided. */
  public record Shadow(String rule, boolean allowed) {}

  /** Creates a decision that involves no more than one layer. */
  public Decision(
      Outcome outcome,
      @Nullable String rule,
      @Nullable Allowance allowance,
      @Nullable Duration retryAfter,
      boolean degraded,
      List<Shadow> shadows) {
    this(outcome, rule, allowance, retryAfter, degraded, shadows, List.of());
  }

  static Decision of(LayeredVerdict layers, boolean degraded) {
    int reported = layers.reportedIndex();
    return of(layers.charges().get(reported), layers.verdicts().get(reported), degraded);
  }

  static Decision of(Charge charge, Verdict verdict, boolean degraded) {
    Outcome denial = verdict.retryAfter() == null ? Outcome.COST_TOO_HIGH : Outcome.LIMITED;
    return new Decision(
        verdict.allowed() ? Outcome.ALLOWED : denial,
        charge.rule(),
        verdict.allowance(),
        verdict.retryAfter(),
        degraded,
        List.of());
  }

  public boolean allowed() {
    return outcome.allowed();
  }

  /**
   * Returns the retry delay, rounded up so that waiting this long is enough, or 0 if it has none.
   */
  public long retryAfterSeconds() {
    return retryAfter == null ? 0 : retryAfter.plusNanos(999_999_999).toSeconds();
  }

  public DecisionReport report() {
    Allowance left = allowance;
    Long uncounted = allowed() ? null : Long.valueOf(0);
    return new DecisionReport(
        allowed(),
        outcome.toString(),
        rule,
        left == null ? null : left.limit().count(),
        left == null ? null : left.limit().window().seconds(),
        left == null ? uncounted : Long.valueOf(left.remaining()),
        left == null ? null : left.resetSeconds(),
        retryAfterSeconds(),
        degraded,
        shadows);
  }

  Decision withShadows(List<Shadow> shadowResults) {
    return new Decision(outcome, rule, allowance, retryAfter, degraded, shadowResults, otherLayers);
  }

  Decision withOtherLayers(List<String> rules) {
    return new Decision(outcome, rule, allowance, retryAfter, degraded, shadows, rules);
  }
}
