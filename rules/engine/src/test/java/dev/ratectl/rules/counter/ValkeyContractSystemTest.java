package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.redis.RedisLink;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.AutoClose;

class ValkeyContractSystemTest extends LimiterContract {
  @AutoClose
  private static final RedisLink REDIS =
      new RedisLink(InstalledRedis.named("valkey-server").uri(), EngineFixtures.TIMEOUT);

  @Override
  Limiter limiter(LongSupplier clock) {
    assertThat(REDIS.session().description()).matches("Valkey [0-9.]+, standalone");
    return new VirtualTimeRedisLimiter(REDIS, clock);
  }
}
