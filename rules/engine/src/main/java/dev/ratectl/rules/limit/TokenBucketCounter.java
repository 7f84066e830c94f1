package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Limit;

/**
 * A token bucket that tracks debt instead of remaining tokens. A token adds the window's length in
 * milliseconds to the debt, and each millisecond repays the limit. For example, at 3 per second a
 * token adds 1,000, and 100 ms repay 300.
 */
final class TokenBucketCounter extends LimitCounter {
  private long updatedAt = Long.MIN_VALUE;
  private long debt;
  private long window;

  @Override
  long available(Limit limit, long now) {
    return limit.capacity() - divideUp(debtAt(limit, now), limit.window().millis());
  }

  @Override
  void spend(Limit limit, long now, long amount) {
    debt = debtAt(limit, now) + amount * limit.window().millis();
    window = limit.window().millis();
    updatedAt = Math.max(updatedAt, now);
  }

  @Override
  long millisUntilAvailable(Limit limit, long now, long amount) {
    long excess = debtAt(limit, now) - (limit.capacity() - amount) * limit.window().millis();
    return Math.max(updatedAt, now) - now + divideUp(excess, limit.count());
  }

  private long debtAt(Limit limit, long now) {
    if (debt == 0) {
      return 0;
    }
    long token = limit.window().millis();
    long owed =
        window == token
            ? Math.min(debt, limit.capacity() * token)
            : Math.min(divideUp(debt, window), limit.capacity()) * token;
    long elapsed = Math.max(0, now - updatedAt);
    // Compare first, because a long idle time multiplied by a large limit would overflow.
    return elapsed >= divideUp(owed, limit.count()) ? 0 : owed - elapsed * limit.count();
  }

  private static long divideUp(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
