package dev.ratectl.rules.counter;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.redis.RedisErrorKind;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FailureStreakTest {
  private static final long LATER = SECONDS.toNanos(2);

  private final FailureStreak streak = new FailureStreak();

  @Test
  void aSingleStallIsNoOutage() {
    IntStream.range(0, 64).forEach(i -> streak.add(null, 0));
    assertThat(streak.cause(0)).isEmpty();

    streak.clear();
    streak.add(null, 0);
    assertThat(streak.cause(LATER)).isEmpty();
  }

  @Test
  void anEnforcerWithNoMoreRequestsStopsReportingAfterAMinute() {
    IntStream.range(0, 3).forEach(i -> streak.add(null, 0));

    assertThat(streak.cause(LATER)).isPresent();
    assertThat(streak.cause(SECONDS.toNanos(60))).isEmpty();
  }

  @Test
  void oneCallersDamagedKeyIsNoOutage() {
    ScriptError damaged = new ScriptError(RedisErrorKind.DAMAGED_KEY, "WRONGTYPE");
    IntStream.range(0, 9).forEach(i -> streak.add(damaged, 0));

    assertThat(streak.cause(LATER)).isEmpty();
  }
}
