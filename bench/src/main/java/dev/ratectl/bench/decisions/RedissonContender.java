package dev.ratectl.bench.decisions;

import java.util.List;
import org.redisson.Redisson;
import org.redisson.api.RRateLimiter;
import org.redisson.api.RateType;
import org.redisson.api.RedissonClient;
import org.redisson.config.Config;

/** Redisson's rate limiter. Its default pool has a connection for each of the 64 threads. */
final class RedissonContender implements BenchmarkContender {
  private final long limit;
  private final RedissonClient client;
  private final List<RRateLimiter> limiters;

  RedissonContender(String redisUri, DecisionWorkload workload) {
    limit = workload.limit();
    Config config = new Config();
    // Retries are off, because a command that is sent again would count twice.
    config.useSingleServer().setAddress(redisUri).setRetryAttempts(0).setTimeout(60_000);
    client = Redisson.create(config);
    limiters = workload.newKeys().stream().map(client::getRateLimiter).toList();
    limiters.forEach(
        limiter -> limiter.trySetRate(RateType.OVERALL, limit, DecisionWorkload.WINDOW));
  }

  @Override
  public String name() {
    return "Redisson";
  }

  @Override
  public boolean allows(int caller) {
    return limiters.get(caller).tryAcquire();
  }

  @Override
  public long consumed(int caller) {
    return limit - limiters.get(caller).availablePermits();
  }

  @Override
  public void close() {
    client.shutdown();
  }
}
