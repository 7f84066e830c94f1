package dev.ratectl.shell.commands.operations.watch;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SlidingRateMeterTest {
  private static final long SECOND = 1_000_000_000;

  private final SlidingRateMeter meter = new SlidingRateMeter();

  @Test
  void aBurstShowsAtOnceAndIsGoneTenSecondsLater() {
    assertThat(meter.rate(0, 500)).isNull();
    assertThat(meter.rate(2 * SECOND, 600)).isEqualTo(50);
    assertThat(meter.rate(10 * SECOND, 600)).isEqualTo(10);
    assertThat(meter.rate(12 * SECOND, 600)).isZero();
  }

  @Test
  void aTotalThatWasResetGivesNoNegativeRate() {
    meter.rate(0, 500);

    assertThat(meter.rate(SECOND, 3)).isNull();
    assertThat(meter.rate(2 * SECOND, 5)).isEqualTo(2);
  }
}
