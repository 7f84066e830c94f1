package dev.ratectl.rules.counter;

import dev.ratectl.rules.Fixtures;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.SharedServers;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.AutoClose;

class RedisContractTest extends LimiterContract {
  @AutoClose
  private static final RedisLink REDIS = new RedisLink(SharedServers.redisUri(), Fixtures.PATIENCE);

  @Override
  Limiter limiter(LongSupplier clock) {
    return new VirtualTimeRedis(REDIS, clock);
  }
}
