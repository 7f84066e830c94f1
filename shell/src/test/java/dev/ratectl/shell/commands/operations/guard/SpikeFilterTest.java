package dev.ratectl.shell.commands.operations.guard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.commands.operations.guard.RequestWindow.Batch;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class SpikeFilterTest {
  private final SpikeFilter filter = new SpikeFilter(Duration.ofMinutes(1));
  private Instant now = Instant.EPOCH;

  @Test
  void aSingleSpikeCountsLikeItsNeighboursAndIsForgottenAfterTheWindow() {
    assertThat(count(100, 9_000, 100)).isEqualTo(300);
    assertThat(filter.doubtful(now)).isEqualTo(8_900);

    now = now.plusSeconds(60);
    assertThat(filter.doubtful(now)).isZero();
    assertThat(count(9_000)).isZero();
  }

  @Test
  void aFloodCountsInFullFromItsSecondBatch() {
    assertThat(count(100, 9_000, 9_000, 9_000)).isEqualTo(27_100);
    assertThat(filter.doubtful(now)).isZero();
  }

  private long count(long... batches) {
    long total = 0;
    for (long requests : batches) {
      Instant from = now;
      now = now.plusSeconds(5);
      total += filter.add(new Batch(from, now, requests)).stream().mapToLong(Batch::requests).sum();
    }
    return total;
  }
}
