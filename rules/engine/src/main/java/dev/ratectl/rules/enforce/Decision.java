package dev.ratectl.rules.enforce;

import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Charge;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The answer to one request.
 *
 * @param rule null under a pause or a block, which come before any rule
 * @param allowance of the rule's tightest limit; null when nothing was counted
 * @param retryAfter null when allowed, and when no wait is known to help
 * @param degraded Redis gave no verdict, so the rule's {@code on_failure} decided
 */
public record Decision(
    Outcome outcome,
    @Nullable String rule,
    @Nullable Allowance allowance,
    @Nullable Duration retryAfter,
    boolean degraded,
    List<Shadow> shadows) {
  /** What a shadow rule would have said. */
  public record Shadow(String rule, boolean allowed) {}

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

  /** Rounded up, so that waiting exactly this long is enough. It is 0 where there is none. */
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

  Decision withShadows(List<Shadow> theirs) {
    return new Decision(outcome, rule, allowance, retryAfter, degraded, theirs);
  }
}
