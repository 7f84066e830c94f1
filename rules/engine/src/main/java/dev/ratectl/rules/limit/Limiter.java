package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Charge;
import java.util.List;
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

  /** Spends the cost from every charge or from none. The charges are those of different rules. */
  LayeredVerdict spendAll(List<Charge> charges, long cost);

  /** Checks whether the cost could be spent now, without changing anything. */
  Verdict peek(Charge charge, long cost);

  /** Clears the usage, and returns whether there was any. */
  boolean reset(Charge charge);
}
