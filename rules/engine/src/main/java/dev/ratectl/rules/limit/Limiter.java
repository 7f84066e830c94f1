package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Charge;

/** Counts what callers spend. A charge with several limits spends from all of them, or none. */
public interface Limiter {
  /** Spends the cost, which is 1 or more, if every limit has room for it. */
  Verdict spend(Charge charge, long cost);

  /** Says whether the cost could be spent now, and changes nothing. */
  Verdict peek(Charge charge, long cost);

  /** Forgets the usage, and says whether there was any. */
  boolean reset(Charge charge);
}
