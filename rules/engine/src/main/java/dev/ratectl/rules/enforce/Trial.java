package dev.ratectl.rules.enforce;

import dev.ratectl.rules.counter.RedisLimiter;
import dev.ratectl.rules.limit.Verdict;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Quota;
import java.util.UUID;

/**
 * A temporary caller with its own quota, for measurements. It affects no rule, incident or
 * statistic.
 */
public final class Trial implements AutoCloseable {
  private final RedisLimiter limiter;
  private final Charge charge;

  Trial(RedisLimiter limiter, Quota quota) {
    this.limiter = limiter;
    this.charge = new Charge("trial", quota, Caller.user(UUID.randomUUID().toString()));
  }

  /** Decides one request in one round trip, with the same script that enforcers use. */
  public Verdict spend() {
    return limiter.spend(charge, 1);
  }

  /** Returns the memory usage, in bytes, that Redis reports for this caller's keys. */
  public long bytes() {
    return limiter.memoryUsage(charge);
  }

  /** Removes the caller's keys. */
  @Override
  public void close() {
    limiter.reset(charge);
  }
}
