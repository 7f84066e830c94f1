package dev.ratectl.rules.counter;

import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.limit.MemoryLimiter;
import java.util.function.LongSupplier;

class MemoryContractTest extends LimiterContract {
  @Override
  Limiter limiter(LongSupplier clock) {
    return new MemoryLimiter(clock, 1_000);
  }
}
