package dev.ratectl.rules.limit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MemoryLimiterTest {
  private static final Quota QUOTA = Quota.of(Algorithm.SLIDING_WINDOW, 1, new Window(60));

  private final AtomicLong now = new AtomicLong(1_431_857_103_000L);
  private final MemoryLimiter limiter = new MemoryLimiter(now::get, 1_000);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFloodOfCallersStaysWithinTheBoundAndDoesNotEvictOneWhoKeepsRetrying(boolean oneThread) {
    MemoryLimiter bounded = oneThread ? MemoryLimiter.forOneThread(now::get, 1_000) : limiter;
    bounded.spend(charge("mallory"), 1);
    for (int i = 0; i < 20_000; i++) {
      bounded.spend(charge("caller " + i), 1);
      if (i % 20 == 0) {
        assertThat(bounded.spend(charge("mallory"), 1).allowed()).isFalse();
      }
    }

    assertThat(bounded.size()).isLessThanOrEqualTo(1_000);
    assertThat(bounded.hasOverflowed()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void idleCallersAreForgottenByTheGivenClock(boolean oneThread) {
    MemoryLimiter bounded = oneThread ? MemoryLimiter.forOneThread(now::get, 1_000) : limiter;
    IntStream.range(0, 500).forEach(i -> bounded.spend(charge("caller " + i), 1));
    assertThat(bounded.size()).isEqualTo(500);

    now.addAndGet(120_000);

    assertThat(bounded.size()).isZero();
  }

  @ParameterizedTest
  @EnumSource(Algorithm.class)
  void aLimiterForOneThreadDecidesAlikeWhileItSweeps(Algorithm algorithm) {
    MemoryLimiter oneThread = MemoryLimiter.forOneThread(now::get, 60);
    Quota quota = Quota.of(algorithm, 2, new Window(3));
    Random random = new Random(1);

    for (int i = 0; i < 3_000; i++) {
      now.addAndGet(random.nextInt(200));
      Charge charge = new Charge("all", quota, Caller.user("" + random.nextInt(i % 2 * 500 + 5)));
      assertThat(oneThread.spend(charge, 1)).isEqualTo(limiter.spend(charge, 1));
    }

    assertThat(oneThread.hasOverflowed()).isFalse();
  }

  @Test
  void aRequestThatOneLayerDeniesSpendsFromNone() {
    Charge site = layer("site", 3, 60);
    List<Charge> charges = List.of(site, charge("ada"));

    assertThat(limiter.peekAll(charges, 1).allowed()).isTrue();
    assertThat(limiter.spendAll(charges, 1).allowed()).isTrue();
    LayeredVerdict denied = limiter.spendAll(charges, 1);

    assertThat(denied.verdicts()).extracting(Verdict::allowed).containsExactly(true, false);
    assertThat(limiter.peek(site, 1).allowance().remaining()).isEqualTo(2);
  }

  @Test
  void theAnswerDescribesTheLongestWaitOrElseTheTightestLayer() {
    List<Charge> charges =
        List.of(layer("wide", 9, 600), layer("short", 2, 10), layer("long", 2, 60));

    assertThat(limiter.spendAll(charges, 2).charge().rule()).isEqualTo("long");
    assertThat(limiter.spendAll(charges, 1).verdict().retryAfter()).hasSeconds(60);
    LayeredVerdict tooCostly = limiter.spendAll(charges, 8);
    assertThat(tooCostly.charge().rule()).isEqualTo("short");
    assertThat(tooCostly.verdict().retryAfter()).isNull();
  }

  private static Charge layer(String rule, long limit, long seconds) {
    return new Charge(
        rule, Quota.of(Algorithm.FIXED_WINDOW, limit, new Window(seconds)), Caller.ALL);
  }

  private static Charge charge(String user) {
    return new Charge("all", QUOTA, Caller.user(user));
  }
}
