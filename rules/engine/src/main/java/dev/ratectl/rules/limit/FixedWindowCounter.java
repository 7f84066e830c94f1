package dev.ratectl.rules.limit;

import dev.ratectl.rules.model.Limit;

/** The window opens at the first allowed request, and ends when {@code now >= start + window}. */
final class FixedWindowCounter extends LimitCounter {
  private long start;
  private long used;

  @Override
  long available(Limit limit, long now) {
    return isOpen(limit, now) ? Math.max(0, limit.capacity() - used) : limit.capacity();
  }

  @Override
  void spend(Limit limit, long now, long amount) {
    if (!isOpen(limit, now)) {
      start = now;
      used = 0;
    }
    used += amount;
  }

  @Override
  long millisUntilAvailable(Limit limit, long now, long amount) {
    return start + limit.window().millis() - now;
  }

  private boolean isOpen(Limit limit, long now) {
    return used > 0 && now < start + limit.window().millis();
  }
}
