package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.SharedServers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Requests in one call that share counters, as those under a site's ceiling do. */
class SharedCountersTest {
  @AutoClose
  private static final RedisLink REDIS =
      new RedisLink(SharedServers.redisUri(), EngineFixtures.TIMEOUT);

  private final AtomicLong now = new AtomicLong(1_800_000_000_123L);

  @ParameterizedTest
  @EnumSource
  void aBatchGetsTheAnswersOfOneRequestAfterAnother(Algorithm algorithm) {
    Random random = new Random(algorithm.name().hashCode());
    VirtualTimeRedisLimiter redis = new VirtualTimeRedisLimiter(REDIS, now::get);
    MemoryLimiter memory = new MemoryLimiter(now::get, 1_000);
    Set<Boolean> answers = new HashSet<>();
    for (int call = 0; call < 60; call++) {
      now.addAndGet(random.nextInt(900));
      // Equal requests would be merged, which changes their order.
      List<List<Charge>> batch =
          Stream.generate(() -> randomLayers(algorithm, random))
              .limit(1 + random.nextInt(20))
              .distinct()
              .toList();

      List<LayeredVerdict> verdicts = redis.spendTogether(batch);

      assertThat(verdicts)
          .as("call %s", call)
          .containsExactlyElementsOf(batch.stream().map(one -> memory.spendAll(one, 1)).toList());
      verdicts.forEach(verdict -> answers.add(verdict.allowed()));
    }
    assertThat(answers).hasSize(2);
  }

  /** The shared layers change their positions, and now and then their limits. */
  private static List<Charge> randomLayers(Algorithm algorithm, Random random) {
    List<Charge> layers = new ArrayList<>();
    Quota narrow = Quota.of(List.of(Algorithm.values()).get(random.nextInt(3)), 2, new Window(2));
    layers.add(new Charge("user", narrow, Caller.user("u" + random.nextInt(6))));
    for (String rule : List.of("api", "site", "region")) {
      if (random.nextInt(4) > 0) {
        Quota wide = Quota.of(algorithm, random.nextInt(10) == 0 ? 20 : 30, new Window(2));
        layers.add(new Charge(rule, wide, Caller.ALL));
      }
    }
    return layers;
  }
}
