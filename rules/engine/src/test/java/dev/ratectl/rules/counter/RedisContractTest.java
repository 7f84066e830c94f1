package dev.ratectl.rules.counter;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.SharedServers;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.AutoClose;

class RedisContractTest extends LimiterContract {
  @AutoClose
  private static final RedisLink REDIS =
      new RedisLink(SharedServers.redisUri(), EngineFixtures.TIMEOUT);

  @Override
  Limiter limiter(LongSupplier clock) {
    return new VirtualTimeRedisLimiter(REDIS, clock);
  }
}
