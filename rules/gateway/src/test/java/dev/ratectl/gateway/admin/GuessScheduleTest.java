package dev.ratectl.gateway.admin;

import static dev.ratectl.gateway.admin.GuessSchedule.FREE_GUESSES;
import static dev.ratectl.gateway.admin.GuessSchedule.INTERVAL;
import static java.time.Duration.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.gateway.RecordingLogger;
import dev.ratectl.rules.model.ClientAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GuessScheduleTest {
  private final RecordingLogger log = new RecordingLogger();
  private long now = -5;
  private final GuessSchedule schedule = new GuessSchedule(() -> now, log.logger());

  @Test
  void parallelGuessesAreAnsweredFiveASecondAndTheRestAreRefused() {
    List<Duration> waits = guess("203.0.113.7", 1_000);

    assertThat(waits.subList(0, 10)).containsOnly(ZERO);
    assertThat(waits.subList(10, waits.size()))
        .isEqualTo(
            IntStream.rangeClosed(1, 150).mapToObj(i -> Duration.ofMillis(200L * i)).toList());
    assertThat(attempt("203.0.113.8", true)).contains(ZERO);
  }

  @Test
  void neitherItsOwnWaitNorTheNextRevealsARightGuess() {
    guess("203.0.113.7", FREE_GUESSES);

    assertThat(attempt("203.0.113.7", true)).contains(INTERVAL);
    assertThat(attempt("203.0.113.7", false)).contains(INTERVAL.multipliedBy(2));
    guess("203.0.113.7", 1_000);
    assertThat(attempt("203.0.113.7", true)).isEmpty();
  }

  @Test
  void rightTokensNeitherUseUpTurnsNorGiveAGuesserMore() {
    for (int i = 0; i < FREE_GUESSES; i++) {
      assertThat(attempt("203.0.113.7", true)).contains(ZERO);
      assertThat(attempt("203.0.113.7", false)).contains(ZERO);
    }

    assertThat(attempt("203.0.113.7", false)).contains(INTERVAL);
  }

  @Test
  void theOperatorIsBackAtFullSpeedWhenTheGuessingStops() {
    guess("203.0.113.7", FREE_GUESSES);
    now += attempt("203.0.113.7", true).orElseThrow().toNanos();
    schedule.endWait(ClientAddress.parse("203.0.113.7"), true);

    assertThat(attempt("203.0.113.7", true)).contains(ZERO);
  }

  @Test
  void ipv6AddressesShareTheTurnsOfTheirSlash64() {
    IntStream.range(0, FREE_GUESSES).forEach(i -> guess("2001:db8::" + i, 1));

    assertThat(attempt("2001:db8::ffff:0:0:1", false)).contains(INTERVAL);
    assertThat(attempt("2001:db8:0:1::1", false)).contains(ZERO);
    assertThat(log.lines()).singleElement().asString().startsWith("2001:db8::/64 keeps sending");
  }

  @Test
  void manyAddressesTakeBoundedMemoryAndNeverDelayAnInnocentOne() {
    long waiting =
        IntStream.range(0, 11_000)
            .mapToObj(i -> guess("10.0." + i / 256 + "." + i % 256, FREE_GUESSES + 1))
            .flatMap(List::stream)
            .filter(wait -> !wait.isZero())
            .count();

    assertThat(waiting).isEqualTo(GuessSchedule.MAX_WAITING);
    assertThat(schedule.addressesRemembered()).isEqualTo(GuessSchedule.MAX_ADDRESSES);
    assertThat(attempt("203.0.113.8", true)).contains(ZERO);
    assertThat(log.lines()).hasSize(1);
  }

  @Test
  void anAddressIsLoggedAgainOnlyAfterItHasBeenQuiet() {
    for (int minute = 0; minute < 20; minute++) {
      guess("203.0.113.7", 20);
      now += Duration.ofMinutes(1).toNanos();
    }
    assertThat(log.lines()).hasSize(1);

    now += Duration.ofMinutes(10).toNanos();
    guess("203.0.113.7", 20);

    assertThat(log.lines()).hasSize(2);
  }

  @Test
  void onlyALongAndVariedTokenMaySkipTheQueue() {
    assertThat(new AdminToken(AdminToken.generate()).isTooLongToGuess()).isTrue();
    assertThat(new AdminToken("9f86d081884c7d659a2feaa0c55ad015").isTooLongToGuess()).isTrue();
    assertThat(new AdminToken("9f86d081884c7d659a2feaa0c55ad01").isTooLongToGuess()).isFalse();
    assertThat(new AdminToken("change-me".repeat(5)).isTooLongToGuess()).isFalse();
  }

  private Optional<Duration> attempt(String address, boolean right) {
    return schedule.takeTurn(ClientAddress.parse(address), right);
  }

  /** Returns the waits of the guesses that were not refused. */
  private List<Duration> guess(String address, int count) {
    List<Duration> waits = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      attempt(address, false).ifPresent(waits::add);
    }
    return waits;
  }
}
