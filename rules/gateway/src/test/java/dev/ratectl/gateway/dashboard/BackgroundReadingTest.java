package dev.ratectl.gateway.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.dashboard.ChainMonitor.StateView;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class BackgroundReadingTest {
  private final Queue<Runnable> started = new ArrayDeque<>();
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private Supplier<ChainReader.State> node = () -> stateAt(now);
  private final BackgroundReading<ChainReader.State> reading =
      new BackgroundReading<>(
          () -> node.get(), Duration.ofSeconds(5), Duration.ofSeconds(20), started::add, () -> now);

  @Test
  void aNodeIsAskedOnlyForAPageAndOnceInAnInterval() {
    assertThat(started).isEmpty();

    assertThat(view().doubt()).contains("being read");
    now = now.plusSeconds(60);
    view();
    assertThat(started).hasSize(1);

    started.remove().run();
    now = now.plusSeconds(4);
    assertThat(view().doubt()).isNull();
    assertThat(started).isEmpty();

    now = now.plusSeconds(1);
    assertThat(view().doubt()).isNull();
    assertThat(started).hasSize(1);
  }

  @Test
  void anOldReadingIsKeptButIsNotCurrent() {
    readOnce();
    now = now.plusSeconds(20);

    assertThat(view().doubt()).isNotNull();
    assertThat(view().sample().age()).hasSeconds(20);
  }

  @Test
  void aSlowReadIsAsOldAsItsStart() {
    node =
        () -> {
          now = now.plusSeconds(30);
          return stateAt(now);
        };

    assertThat(readOnce().doubt()).isNotNull();
  }

  @Test
  void aReadingIsNotCurrentAfterTheClockIsSetBack() {
    readOnce();
    now = now.minusSeconds(3_600);

    assertThat(view().doubt()).isNotNull();
    assertThat(started).hasSize(1);
  }

  @Test
  void aFailureEndsTheLastReadingAtOnceUntilTheNodeAnswersAgain() {
    readOnce();
    now = now.plusSeconds(5);
    node =
        () -> {
          throw new ChainReader.ReadException("No node answered.");
        };
    assertThat(readOnce().doubt()).contains("No node answered.");

    now = now.plusSeconds(5);
    node = () -> stateAt(now);
    assertThat(readOnce().doubt()).isNull();
  }

  @Test
  void theMessageOfAnUnexpectedFailureIsNotShown() {
    node =
        () -> {
          throw new IllegalStateException("https://node.example/secret");
        };

    assertThat(readOnce().doubt()).contains("internal error").doesNotContain("secret");
  }

  @Test
  void theAnswerOfANodeThatHasFallenBehindIsNotCurrent() {
    node = () -> stateAt(now.minusSeconds(600));

    assertThat(readOnce().doubt()).contains("fallen behind", "2025-12-31 23:50:00 UTC");
  }

  private StateView readOnce() {
    view();
    started.remove().run();
    return view();
  }

  private StateView view() {
    return StateView.of(reading.get());
  }

  private static ChainReader.State stateAt(Instant time) {
    return new ChainReader.State("devnet", "program", time, false, "5 per 1m", "admin", null, null);
  }
}
