package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.LocalServer;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;

class ClusterContractSystemTest extends LimiterContract {
  private static final List<LocalServer> NODES = InstalledRedis.cluster();

  @AutoClose
  private static final RedisLink REDIS = new RedisLink(NODES.get(0).uri(), EngineFixtures.TIMEOUT);

  @AfterAll
  static void stop() {
    NODES.forEach(LocalServer::kill);
  }

  @Override
  boolean decidesLayersAtOnce() {
    return false;
  }

  @Override
  Limiter limiter(LongSupplier clock) {
    assertThat(REDIS.session().description()).endsWith("cluster");
    return new VirtualTimeRedisLimiter(REDIS, clock);
  }
}
