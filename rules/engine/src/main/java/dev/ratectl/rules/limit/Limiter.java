package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Charge;
import org.jetbrains.annotations.ApiStatus;

/**
 * Counts what callers spend. A charge with several limits spends from all of them or from none.
 *
 * @hidden
 */
@ApiStatus.Internal
public interface Limiter {
  /** Spends the cost, which is 1 or more, if every limit has enough left. */
  Verdict spend(Charge charge, long cost);

  /** Checks whether the cost could be spent now, without changing anything. */
  Verdict peek(Charge charge, long cost);

  /** Clears the usage, and returns whether there was any. */
  boolean reset(Charge charge);
}
