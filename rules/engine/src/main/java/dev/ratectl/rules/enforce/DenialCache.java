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
 * Caches denials that Redis would only repeat. A denial is cached while its limit has nothing left.
 * No process can spend until more quota becomes available, so only a reset can change the answer.
 */
final class DenialCache {
  private static final int MOST_DENIALS = 50_000;
  private static final int LONGEST_CALLER = 256;

  /** The charge includes the limits, so a changed rule never matches an old denial. */
  private record Question(Charge charge, long cost) implements Comparable<Question> {
    /** Comparable keys keep the hash table fast even if user ids are crafted to collide. */
    @Override
    public int compareTo(Question other) {
      return charge.caller().compareTo(other.charge.caller());
    }
  }

  /**
   * A cached denial. Redis decided at some moment between the two times, so to be safe the entry's
   * expiry is measured from the earlier one, and the reported waits from the later one.
   */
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
      // Redis's clock counts whole milliseconds, so the last millisecond may be almost over.
      long lasts = MILLISECONDS.toNanos(allowance.reset().toMillis() - 1);
      denials.put(
          new Question(charge, cost), new Denial(decision, askedAt, System.nanoTime(), lasts));
    }
  }
}
