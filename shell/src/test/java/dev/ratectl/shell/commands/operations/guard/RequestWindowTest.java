package dev.ratectl.shell.commands.operations.guard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.commands.operations.guard.RequestWindow.Batch;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RequestWindowTest {
  private static final Duration LATENESS = Duration.ofMinutes(5);

  @Test
  void itBreachesExactlyWhenSomeWindowHoldsTooManyInWhateverOrderTheyAreRead() {
    Random random = new Random(16);
    int breaches = 0;
    for (int run = 0; run < 300; run++) {
      List<Batch> batches = new ArrayList<>();
      for (int i = 0; i < 12; i++) {
        Instant from = Instant.ofEpochMilli(random.nextInt(40_000));
        batches.add(new Batch(from, from.plusMillis(random.nextInt(7_000)), 1 + random.nextInt(3)));
      }
      Collections.shuffle(batches, random);
      var window = new RequestWindow(TrafficThreshold.parse("6/5s"), LATENESS);
      boolean breached = false;
      for (Batch batch : batches) {
        window.add(batch);
        breached |= window.newBreach(Instant.ofEpochSecond(50)).isPresent();
      }

      assertThat(breached)
          .as("%s", batches)
          .isEqualTo(batches.stream().anyMatch(last -> within(batches, last.to(), 5) > 6));
      breaches += breached ? 1 : 0;
    }
    assertThat(breaches).isBetween(20, 280);
  }

  @Test
  void aBreachIsReportedOnceAndOldRequestsAreForgotten() {
    var window = new RequestWindow(TrafficThreshold.parse("1/1m"), LATENESS);
    Instant start = Instant.EPOCH;
    window.add(new Batch(start, start.plusSeconds(1), 2));

    assertThat(window.newBreach(start.plusSeconds(1))).isPresent();
    assertThat(window.newBreach(start.plusSeconds(2))).isEmpty();
    assertThat(window.count(start.plusSeconds(60))).isEqualTo(2);
    assertThat(window.count(start.plusSeconds(61))).isZero();
    window.add(new Batch(start, start.plusSeconds(1), 2));
    assertThat(window.newBreach(start.plus(Duration.ofHours(1)))).isEmpty();
  }

  @Test
  void theCoarseStepsOfALongWindowNeverJoinRequestsThatAreTooFarApart() {
    var window = new RequestWindow(TrafficThreshold.parse("1/d"), LATENESS);
    Instant first = Instant.ofEpochSecond(100);
    Instant second = first.plus(Duration.ofDays(1)).plusSeconds(1);
    window.add(new Batch(first, first, 1));
    window.add(new Batch(second, second, 1));

    assertThat(window.newBreach(second)).isEmpty();
  }

  private static long within(List<Batch> batches, Instant end, long seconds) {
    return batches.stream()
        .filter(b -> !b.to().isAfter(end) && !b.from().isBefore(end.minusSeconds(seconds)))
        .mapToLong(Batch::requests)
        .sum();
  }
}
