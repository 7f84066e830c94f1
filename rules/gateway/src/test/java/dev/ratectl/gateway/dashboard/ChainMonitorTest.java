package dev.ratectl.gateway.dashboard;

import static dev.ratectl.gateway.GatewayFixture.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.dashboard.BackgroundReading.Sample;
import dev.ratectl.gateway.dashboard.BackgroundReading.Snapshot;
import dev.ratectl.gateway.dashboard.ChainMonitor.HistoryView;
import dev.ratectl.rules.timeline.EventTimeline;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ChainMonitorTest {
  private static final Duration DAY = Duration.ofDays(1);

  private final FixedChain chain = new FixedChain();

  @Test
  void onlyAPageThatIsBeingOpenedReadsTheHistory() {
    try (ChainMonitor monitor = new ChainMonitor(chain)) {
      monitor.history(Duration.ofHours(1), false);
      assertThat(monitor.history(DAY, true).timeline().gaps())
          .singleElement()
          .asString()
          .contains("being read");

      eventually().until(() -> monitor.history(DAY, false).readAt() != null);
      assertThat(monitor.history(DAY, false).timeline().events()).hasSize(1);
      assertThat(chain.historyReads).hasValue(1);
    }
  }

  @Test
  void anOldHistoryAndAFailedReadAreGaps() {
    Sample<EventTimeline> old =
        new Sample<>(chain.readHistory(Instant.EPOCH), Instant.EPOCH, DAY, false);

    EventTimeline shown = HistoryView.of(new Snapshot<>(old, "No node answered.")).timeline();

    assertThat(shown.events()).hasSize(1);
    assertThat(String.join(" ", shown.gaps()))
        .contains("No node answered.", "after 1970-01-01 00:00:00 UTC is missing", "admin-log");
  }
}
