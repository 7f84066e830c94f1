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
  @EnumSource(names = {"FIXED_WINDOW", "SLIDING_WINDOW"})
  void aLimitOfThePeakDeniesNothingAndOneLessDeniesSomething(Algorithm algorithm) {
    Random random = new Random(18);
    for (int round = 0; round < 200; round++) {
      Window window = new Window(1 + random.nextInt(5));
      long[] times = randomTimes(random);

      long peak = measure(algorithm, window, times).peak();

      assertThat(denials(algorithm, new Limit(peak, window), times)).as("round %s", round).isZero();
      if (peak > 1) {
        assertThat(denials(algorithm, new Limit(peak - 1, window), times))
            .as("round %s", round)
            .isPositive();
      }
    }
  }

  @Test
  void aBucketThatHoldsThePeakDeniesNothing() {
    Random random = new Random(18);
    for (int round = 0; round < 200; round++) {
      Window window = new Window(1 + random.nextInt(5));
      long[] times = randomTimes(random);
      Limit peak = new Limit(measure(Algorithm.TOKEN_BUCKET, window, times).peak(), window);

      assertThat(denials(Algorithm.TOKEN_BUCKET, peak, times)).as("round %s", round).isZero();
    }
  }

  @Test
  void aFixedWindowOpensAtTheCallersRequestAndASlidingOneAtAnyTime() {
    long[] times = {30_000, 89_000, 89_999, 90_000, 91_000};

    assertThat(measure(Algorithm.FIXED_WINDOW, MINUTE, times).peak()).isEqualTo(3);
    assertThat(measure(Algorithm.SLIDING_WINDOW, MINUTE, times).peak()).isEqualTo(4);
  }

  @Test
  void aWindowWithVeryManyInstantsTakesBoundedMemoryAndNeverLowersThePeak() {
    long[] everyMillisecond = LongStream.range(0, 5_000_000).toArray();

    PeakMeter meter = measure(Algorithm.TOKEN_BUCKET, new Window(3600), everyMillisecond);

    assertThat(meter.peak()).isBetween(3_600_000L, 3_600_020L);
    assertThat(meter.bytes()).isLessThan(10 << 20);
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

  private static PeakMeter measure(Algorithm algorithm, Window window, long[] times) {
    PeakMeter meter = PeakMeter.of(algorithm, window);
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
