package dev.ratectl.rules.suggest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PercentileTest {
  /** In doubles, 99.9 / 100 * 1000 and 7 / 100 * 100 are both just above a whole number. */
  @ParameterizedTest
  @CsvSource({
    "99.9, 1000, 999",
    "7, 100, 7",
    "99, 99, 99",
    "p99, 101, 100",
    "50%, 3, 2",
    "100, 8, 8",
    "0.1, 5, 1"
  })
  void theRankIsTheNearestOneWithNoRoundingError(String percentile, long count, long rank) {
    assertThat(Percentile.parse(percentile).rank(count)).isEqualTo(rank);
  }

  @ParameterizedTest
  @CsvSource({"99, 100", "99.90, 1000", "97, 34", "50, 20", "100, 20"})
  void itNeedsEnoughCallersToLeaveOneAboveIt(String percentile, long callers) {
    assertThat(Percentile.parse(percentile).callersNeeded()).isEqualTo(callers);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "100.01", "-1", "NaN", "1e2", "99,9", ""})
  void anythingElseIsRefused(String text) {
    assertThatThrownBy(() -> Percentile.parse(text)).hasMessageContaining("such as 99 or 99.9");
  }
}
