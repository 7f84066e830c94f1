package dev.ratectl.shell.watch;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MeterTest {
  private static final long SECOND = 1_000_000_000;

  private final Meter meter = new Meter();

  @Test
  void aBurstShowsAtOnceAndIsGoneTenSecondsLater() {
    assertThat(meter.rate(0, 500)).isNull();
    assertThat(meter.rate(2 * SECOND, 600)).isEqualTo(50);
    assertThat(meter.rate(10 * SECOND, 600)).isEqualTo(10);
    assertThat(meter.rate(12 * SECOND, 600)).isZero();
  }

  @Test
  void aTotalThatWasWipedGivesNoNegativeRate() {
    meter.rate(0, 500);

    assertThat(meter.rate(SECOND, 3)).isNull();
    assertThat(meter.rate(2 * SECOND, 5)).isEqualTo(2);
  }
}
