package dev.ratectl.rules.suggest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.limit.MemoryLimiter;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Limit;
import dev.ratectl.rules.model.OnFailure;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PeakMeterTest {
  private static final Window MINUTE = new Window(60);

  @ParameterizedTest
  @EnumSource
  void aLimitOfThePeakDeniesNothingAndOneLessDeniesSomething(Algorithm algorithm) {
    Random random = new Random(18);
    for (int round = 0; round < 200; round++) {
      Window window = new Window(1 + random.nextInt(5));
      long[] times = randomTimes(random);

      long peak = measure(algorithm, new Limit(7, window), times).peak();

      assertThat(denials(algorithm, new Limit(peak, window), times)).as("round %s", round).isZero();
      if (peak > 1) {
        assertThat(denials(algorithm, new Limit(peak - 1, window), times))
            .as("round %s", round)
            .isPositive();
      }
    }
  }

  @Test
  void withItsOwnBurstABucketAtThePeakDeniesOnlyWhatNoLimitCouldAllow() {
    Random random = new Random(18);
    int roundsWithinBurst = 0;
    for (int round = 0; round < 300; round++) {
      Window window = new Window(1 + random.nextInt(5));
      long burst = 1 + random.nextInt(12);
      long[] times = randomTimes(random);
      Limit instantRefill = new Limit(burst * window.millis(), window, burst);
      long unavoidable = denials(Algorithm.TOKEN_BUCKET, instantRefill, times);

      PeakMeter meter = measure(Algorithm.TOKEN_BUCKET, instantRefill, times);

      roundsWithinBurst += unavoidable == 0 ? 1 : 0;
      assertThat(meter.burstNeeded() > burst).isEqualTo(unavoidable > 0);
      assertThat(denials(Algorithm.TOKEN_BUCKET, new Limit(meter.peak(), window, burst), times))
          .as("round %s", round)
          .isEqualTo(unavoidable);
      if (meter.peak() > 1) {
        Limit oneLess = new Limit(meter.peak() - 1, window, burst);
        assertThat(denials(Algorithm.TOKEN_BUCKET, oneLess, times))
            .as("round %s", round)
            .isGreaterThan(unavoidable);
      }
    }
    assertThat(roundsWithinBurst).isBetween(100, 280);
  }

  @Test
  void aFixedWindowOpensAtTheCallersRequestAndASlidingOneAtAnyTime() {
    long[] times = {30_000, 89_000, 89_999, 90_000, 91_000};

    assertThat(measure(Algorithm.FIXED_WINDOW, new Limit(1, MINUTE), times).peak()).isEqualTo(3);
    assertThat(measure(Algorithm.SLIDING_WINDOW, new Limit(1, MINUTE), times).peak()).isEqualTo(4);
  }

  @Test
  void aBucketNeedsLessThanAWindowDoesUnlessItsBurstIsSmall() {
    long[] thirtyIn30Seconds = LongStream.range(0, 30).map(i -> i * 30_000 / 29).toArray();

    assertThat(measure(Algorithm.TOKEN_BUCKET, new Limit(5, MINUTE), thirtyIn30Seconds).peak())
        .isEqualTo(20);
    assertThat(measure(Algorithm.TOKEN_BUCKET, new Limit(5, MINUTE, 10), thirtyIn30Seconds).peak())
        .isEqualTo(40);
  }

  @Test
  void aSlidingWindowWithTooManyInstantsStopsGrowingAndSaysSo() {
    long[] times = LongStream.range(0, SlidingWindowMeter.MAX_INSTANTS + 5).toArray();

    PeakMeter meter = measure(Algorithm.SLIDING_WINDOW, new Limit(1, new Window(86_400)), times);

    assertThat(meter.peak()).isEqualTo(SlidingWindowMeter.MAX_INSTANTS);
    assertThat(meter.isExact()).isFalse();
  }

  /** Round steps put requests on the edges of windows, and a step of zero makes a burst. */
  private static long[] randomTimes(Random random) {
    int step = List.of(1, 7, 250, 1000).get(random.nextInt(4));
    int maxSteps = 2 + random.nextInt(8);
    long[] times = new long[1 + random.nextInt(50)];
    for (int i = 1; i < times.length; i++) {
      int pause = random.nextInt(12) == 0 ? 1000 * random.nextInt(7) : 0;
      times[i] = times[i - 1] + pause + (long) step * random.nextInt(maxSteps);
    }
    return times;
  }

  private static PeakMeter measure(Algorithm algorithm, Limit limit, long[] times) {
    PeakMeter meter = PeakMeter.of(algorithm, limit);
    Arrays.stream(times).forEach(meter::add);
    return meter;
  }

  private static long denials(Algorithm algorithm, Limit limit, long[] times) {
    AtomicLong clock = new AtomicLong();
    MemoryLimiter limiter = new MemoryLimiter(clock::get, 1000);
    Quota quota = new Quota(algorithm, limit, List.of(), OnFailure.LOCAL);
    Charge charge = new Charge("rule", quota, Caller.user("ann"));
    long denied = 0;
    for (long time : times) {
      clock.set(time);
      denied += limiter.spend(charge, 1).allowed() ? 0 : 1;
    }
    return denied;
  }
}
