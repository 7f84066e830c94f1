package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.redis.RedisLink;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.AutoClose;

class Redis8ContractSystemTest extends LimiterContract {
  @AutoClose
  private static final RedisLink REDIS =
      new RedisLink(InstalledRedis.named("redis8-server").uri(), EngineFixtures.TIMEOUT);

  @Override
  Limiter limiter(LongSupplier clock) {
    assertThat(REDIS.session().description()).matches("Redis 8[0-9.]+, standalone");
    return new VirtualTimeRedisLimiter(REDIS, clock);
  }
}
