package dev.ratectl.gateway.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.stats.Traffic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TrafficChartTest {
  @Test
  void theAxisEndsAtARoundCountAboveTheTallestBar() {
    assertThat(chart(0, 0).countLabels()).containsExactly("2", "1", "0");
    assertThat(chart(700, 101).countLabels()).containsExactly("1k", "500", "0");
    assertThat(chart(1_000_000, 1).countLabels()).containsExactly("2M", "1M", "0");
  }

  @Test
  void oneDenialBesideAMillionRequestsIsNeitherDrawnNorPrintedAsNone() {
    assertThat(chart(1_000_000, 1).barHeight(1)).isPositive();
    assertThat(chart(1_000_000, 1).barHeight(0)).isZero();
    assertThat(PageFormat.percent(1, 1_000_001)).isEqualTo("<0.1%");
    assertThat(PageFormat.percent(1_000_000, 1_000_001)).isEqualTo(">99.9%");
  }

  @Test
  void theTimesRunFromTheFirstBarsStartToTheLastOnesEnd() {
    assertThat(chart(1, 1).timeLabels())
        .containsExactly("00:00", "00:15", "00:30", "00:45", "01:00");
  }

  private static TrafficChart chart(long allowed, long denied) {
    var point =
        new Traffic.Point(Instant.EPOCH, Map.of("rule", new Traffic.Counts(allowed, denied)));
    return TrafficChart.of(new Traffic(Duration.ofHours(1), List.of(point)));
  }
}
