package dev.ratectl.rules.counter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.limit.Limiter;
import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The part of {@link LimiterContract} that is about requests with several layers. */
abstract class LayersContract {
  final AtomicLong now = new AtomicLong(1_800_000_000_123L);
  Limiter limiter;

  abstract Limiter limiter(LongSupplier clock);

  /** A cluster stops at the first denial, and may deny for a charge that it then refunds. */
  boolean decidesLayersAtOnce() {
    return true;
  }

  @BeforeEach
  void open() {
    limiter = limiter(now::get);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void layersAgreeWithMemoryAndADeniedRequestSpendsFromNone(long seed) {
    Random random = new Random(seed);
    List<Quota> quotas =
        IntStream.range(0, 4)
            .mapToObj(
                i -> randomQuota(List.of(Algorithm.values()).get((int) (seed + i) % 3), random))
            .toList();
    MemoryLimiter memory = new MemoryLimiter(now::get, 1_000);
    Map<Charge, ReferenceLimiter> models = new HashMap<>();
    Set<Boolean> answers = new HashSet<>();
    for (int step = 0; step < 200; step++) {
      now.addAndGet(random.nextBoolean() ? 0 : random.nextInt(500));
      long cost = random.nextInt(5) == 0 ? 1 + random.nextInt(4) : 1;
      List<Charge> layers = randomLayers(quotas, random);
      layers.forEach(layer -> models.putIfAbsent(layer, new ReferenceLimiter()));
      boolean fits =
          layers.stream()
              .allMatch(c -> models.get(c).decide(c.quota(), cost, now.get(), false).allowed());

      LayeredVerdict actual = limiter.spendAll(layers, cost);

      LayeredVerdict inMemory = memory.spendAll(layers, cost);
      assertThat(inMemory.verdicts())
          .containsExactlyElementsOf(
              layers.stream()
                  .map(c -> models.get(c).decide(c.quota(), cost, now.get(), fits))
                  .toList());
      assertThat(actual.allowed()).as("step %s: %s", step, layers).isEqualTo(fits);
      if (fits || decidesLayersAtOnce()) {
        assertThat(actual).as("step %s", step).isEqualTo(inMemory);
      }
      answers.add(fits);
    }
    assertThat(answers).hasSize(2);
  }

  @Test
  void concurrentCallersGetTheLimitOfEachLayerAndDenialsSpendNothing() {
    Charge site = new Charge("site", hourly(Algorithm.FIXED_WINDOW, 50), Caller.ALL);
    List<List<Charge>> callers = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      callers.add(
          List.of(
              new Charge("user", hourly(Algorithm.SLIDING_WINDOW, 9), Caller.user("u" + i)),
              new Charge("org", hourly(Algorithm.TOKEN_BUCKET, 30), Caller.claim("o", "" + i % 2)),
              site));
    }

    List<Long> allowed =
        EngineFixtures.runConcurrently(
            16,
            i ->
                Stream.generate(() -> limiter.spendAll(callers.get(i % 8), 1))
                    .limit(10)
                    .filter(LayeredVerdict::allowed)
                    .count());

    Map<Charge, Long> spent = new HashMap<>();
    for (int i = 0; i < allowed.size(); i++) {
      for (Charge layer : callers.get(i % 8)) {
        spent.merge(layer, allowed.get(i), Long::sum);
      }
    }
    assertThat(spent.get(site)).isBetween(decidesLayersAtOnce() ? 50L : 1L, 50L);
    spent.forEach(
        (layer, count) ->
            assertThat(limiter.peek(layer, 1).allowance().remaining())
                .as("%s", layer)
                .isEqualTo(layer.quota().limit().count() - count));
  }

  static Quota randomQuota(Algorithm algorithm, Random random) {
    List<Limit> also = random.nextInt(3) == 0 ? List.of(limit(algorithm, random)) : List.of();
    return new Quota(algorithm, limit(algorithm, random), also, OnFailure.LOCAL);
  }

  private static Limit limit(Algorithm algorithm, Random random) {
    long count = 1L + random.nextInt(random.nextBoolean() ? 6 : 30);
    Window window = new Window(new long[] {1, 2, 3, 7}[random.nextInt(4)]);
    return new Limit(
        count, window, algorithm == Algorithm.TOKEN_BUCKET ? 1 + random.nextInt(12) : count);
  }

  private static List<Charge> randomLayers(List<Quota> quotas, Random random) {
    Caller user = Caller.user("u" + random.nextInt(3));
    List<Caller> callers =
        List.of(user, Caller.ALL, Caller.claim("org", "o" + random.nextInt(2)), user);
    return IntStream.range(0, quotas.size())
        .filter(i -> i == 0 || random.nextInt(4) > 0)
        .mapToObj(i -> new Charge("rule " + i, quotas.get(i), callers.get(i)))
        .toList();
  }

  private static Quota hourly(Algorithm algorithm, long count) {
    return Quota.of(algorithm, count, new Window(3600));
  }
}
