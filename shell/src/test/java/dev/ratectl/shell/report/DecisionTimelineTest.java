package dev.ratectl.shell.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecisionTimelineTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 70, 9000, 4_000_000, 3_000_000_000L})
  void howeverLongTheLogEachRequestStaysInTheStepOfItsTime(long maxGapMillis) {
    Random random = new Random(maxGapMillis);
    DecisionTimeline<String> timeline = new DecisionTimeline<>();
    List<Long> marked = new ArrayList<>();
    long now = 1_709_251_234_567L;
    for (int i = 0; i < 2000; i++) {
      now += random.nextLong(maxGapMillis);
      timeline.addRequest(now);
      if (random.nextBoolean()) {
        timeline.mark("denied");
        marked.add(now);
      }
    }

    List<Long> counts = timeline.counts("denied");
    assertThat(counts).hasSizeBetween(1, 120).hasSameSizeAs(timeline.requests());
    assertThat(timeline.requests().stream().mapToLong(Long::longValue).sum()).isEqualTo(2000);
    assertThat(timeline.total("denied")).isEqualTo(marked.size());
    for (int step = 0; step < counts.size(); step++) {
      long start = timeline.startOf(step).toEpochMilli();
      long end = timeline.startOf(step + 1).toEpochMilli();
      assertThat(counts.get(step))
          .isEqualTo(marked.stream().filter(at -> at >= start && at < end).count());
    }
  }

  @Test
  void oneDenialBesideAMillionStillShowsInASparkline() {
    assertThat(ReportFormat.sparkline(List.of(0L, 0L, 1L, 0L, 1_000_000L), 3)).isEqualTo("▁▂█");
  }
}
