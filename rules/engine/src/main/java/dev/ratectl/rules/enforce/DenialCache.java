package dev.ratectl.rules.enforce;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.ratectl.rules.limit.Allowance;
import dev.ratectl.rules.model.Charge;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Denials that Redis would only repeat. One is kept while its limit has nothing left: until more
 * comes free no process can spend, so the answer cannot change, short of a reset.
 */
final class DenialCache {
  private static final int MOST_DENIALS = 50_000;
  private static final int LONGEST_CALLER = 256;

  /** The charge holds the limits, so a changed rule never meets an old denial. */
  private record Question(Charge charge, long cost) implements Comparable<Question> {
    /** Being comparable keeps the table quick when user ids are chosen to collide. */
    @Override
    public int compareTo(Question other) {
      return charge.caller().compareTo(other.charge.caller());
    }
  }

  /** Redis decided between the two times: it ends by the earlier and counts down by the later. */
  private record Denial(Decision decision, long askedAt, long answeredAt, long lastsNanos) {}

  private final Cache<Question, Denial> denials =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_DENIALS).build();

  @Nullable Decision recall(Charge charge, long cost, long now) {
    Question question = new Question(charge, cost);
    Denial denial = denials.getIfPresent(question);
    if (denial == null) {
      return null;
    }
    if (now - denial.askedAt() >= denial.lastsNanos()) {
      denials.invalidate(question);
      return null;
    }
    long passed = Math.max(0, now - denial.answeredAt());
    Allowance then = requireNonNull(denial.decision().allowance());
    return new Decision(
        Outcome.LIMITED,
        charge.rule(),
        new Allowance(then.limit(), 0, then.reset().minusNanos(passed)),
        requireNonNull(denial.decision().retryAfter()).minusNanos(passed),
        false,
        List.of());
  }

  void remember(Charge charge, long cost, Decision decision, long askedAt) {
    Allowance allowance = decision.allowance();
    if (decision.outcome() == Outcome.LIMITED
        && allowance != null
        && allowance.remaining() == 0
        && charge.caller().id().length() <= LONGEST_CALLER) {
      // Redis's clock has whole milliseconds, so the last one may be all but over.
      long lasts = MILLISECONDS.toNanos(allowance.reset().toMillis() - 1);
      denials.put(
          new Question(charge, cost), new Denial(decision, askedAt, System.nanoTime(), lasts));
    }
  }
}
