package dev.ratectl.rules.limit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Charge;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.Window;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryLimiterTest {
  private static final Quota QUOTA = Quota.of(Algorithm.SLIDING_WINDOW, 1, new Window(60));

  private final AtomicLong now = new AtomicLong(1_431_857_103_000L);
  private final MemoryLimiter limiter = new MemoryLimiter(now::get, 1_000);

  @Test
  void aFloodOfCallersStaysWithinTheBoundAndDoesNotEvictOneWhoKeepsRetrying() {
    limiter.spend(charge("mallory"), 1);
    for (int i = 0; i < 20_000; i++) {
      limiter.spend(charge("caller " + i), 1);
      if (i % 20 == 0) {
        assertThat(limiter.spend(charge("mallory"), 1).allowed()).isFalse();
      }
    }

    assertThat(limiter.size()).isLessThanOrEqualTo(1_000);
  }

  @Test
  void idleCallersAreForgottenByTheGivenClock() {
    IntStream.range(0, 500).forEach(i -> limiter.spend(charge("caller " + i), 1));
    assertThat(limiter.size()).isEqualTo(500);

    now.addAndGet(120_000);

    assertThat(limiter.size()).isZero();
  }

  private static Charge charge(String user) {
    return new Charge("all", QUOTA, Caller.user(user));
  }
}
