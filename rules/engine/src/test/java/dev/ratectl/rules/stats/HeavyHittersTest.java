package dev.ratectl.rules.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class HeavyHittersTest {
  @Test
  void aHeavyCallerWhoComesLateOutranksAFloodOfLightOnes() {
    HeavyHitters<String> ranking = new HeavyHitters<>(100);
    for (int i = 0; i < 20_000; i++) {
      ranking.add("light" + i / 3);
      if (i >= 10_000 && i % 10 == 0) {
        ranking.add("heavy");
      }
    }

    assertThat(ranking.top(1).get("heavy")).isBetween(900L, 1000L);
    assertThat(ranking.top(1000)).hasSizeLessThanOrEqualTo(100);
    assertThat(ranking.isExact()).isFalse();
  }

  @Test
  void aSummaryIsWithinItsStatedErrorAndLeavesNothingBehind() {
    Random random = new Random(14);
    HeavyHitters<Integer> sketch = new HeavyHitters<>(20);
    for (int round = 0; round < 300; round++) {
      Map<Integer, Long> truth = new HashMap<>();
      int additions = random.nextInt(500);
      int keys = 1 + random.nextInt(100);
      for (int i = 0; i < additions; i++) {
        int key = random.nextInt(1 + random.nextInt(keys));
        sketch.add(key);
        truth.merge(key, 1L, Long::sum);
      }

      HeavyHitters.Summary<Integer> summary = sketch.drain(10);

      assertThat(summary.maxUndercount())
          .isLessThanOrEqualTo(truth.size() <= 10 ? 0 : additions / 10);
      assertThat(summary.counts().keySet()).isSubsetOf(truth.keySet());
      truth.forEach(
          (key, count) ->
              assertThat(summary.counts().getOrDefault(key, 0L))
                  .isBetween(count - summary.maxUndercount(), count));
    }
  }
}
